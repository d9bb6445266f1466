"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { FormError } from "@/components/ui/field";
import { AuthCard, TextLink } from "./auth-card";
import { CodeStep } from "./code-step";
import { Form, Submit, TextField, type Values } from "@/components/forms/form";
import { leaveFor, signIn } from "@/components/session/session";
import { SsoButton } from "./sso-button";

interface SignInFormProps {
  next: string;
  ssoName?: string;
  /** What single sign-on came back with, when it was not a session. */
  ticket?: string;
  refusal?: string;
}

export function SignInForm({ next, ssoName, ticket, refusal }: SignInFormProps): ReactNode {
  const attempt = useMutation({
    async mutationFn({ email = "", password = "" }: Values) {
      if (!email || !password) throw new Error("Enter your email address and your password.");
      return (await signIn({ email, password })) ? leaveFor(next) : { email, password };
    },
  });
  const needingCode = ticket ? { ticket } : attempt.data;
  if (needingCode) return <CodeStep credentials={needingCode} onDone={() => leaveFor(next)} />;
  return (
    <AuthCard title="Sign in to Herald" below={<TextLink href="/forgot-password">Forgot your password?</TextLink>}>
      {attempt.isIdle && <FormError error={refusal} />}
      {ssoName && <SsoButton name={ssoName} next={next} />}
      <Form onSubmit={attempt.mutate}>
        <TextField name="email" label="Email" type="email" autoComplete="username" autoFocus />
        <TextField name="password" label="Password" type="password" autoComplete="current-password" />
        <FormError error={attempt.error} />
        <Submit loading={attempt.isPending}>Sign in</Submit>
      </Form>
    </AuthCard>
  );
}
