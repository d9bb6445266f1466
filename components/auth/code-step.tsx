"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { CODE_NEEDED } from "@/lib/auth/refusals";
import { AuthCard } from "./auth-card";
import { Form, Submit, TextField, type Values } from "./form";
import { signIn, type Credentials } from "./session";

export function CodeStep({
  credentials,
  onDone,
}: {
  credentials: Credentials;
  onDone: () => Promise<void>;
}): ReactNode {
  const verify = useMutation({
    async mutationFn({ code }: Values) {
      if (!(await signIn(credentials, code))) throw new Error(CODE_NEEDED);
      await onDone();
    },
  });
  return (
    <AuthCard
      title="One more step"
      description="Enter the six digits that your authenticator app shows for Herald."
      below={
        <Button variant="ghost" asChild>
          <a href="/sign-in">Back to sign-in</a>
        </Button>
      }
    >
      <Form onSubmit={verify.mutate}>
        <TextField
          name="code"
          label="Code"
          help="Lost your phone? A recovery code works here too."
          autoComplete="one-time-code"
          autoCapitalize="none"
          spellCheck={false}
          autoFocus
          className="font-mono tracking-wider"
        />
        <FormError error={verify.error} />
        <Submit loading={verify.isPending}>Verify</Submit>
      </Form>
    </AuthCard>
  );
}
