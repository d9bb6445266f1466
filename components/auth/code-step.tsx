"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { FormError } from "@/components/ui/field";
import { CODE_NEEDED } from "@/lib/shared/model/sign-in-errors";
import { AuthCard, TEXT_LINK } from "./auth-card";
import { Form, Submit, TextField, type Values } from "@/components/forms/form";
import { signIn, type Credentials } from "@/components/session/session";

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
        // A full load, since this step may be on the sign-in page itself.
        <a href="/sign-in" className={TEXT_LINK}>
          Back to sign-in
        </a>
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
