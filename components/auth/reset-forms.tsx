"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Callout } from "@/components/ui/callout";
import { api } from "@/lib/api/client";
import { AuthCard, TextLink } from "./auth-card";
import { CodeStep } from "./code-step";
import { Form, NewPassword, OtherError, Submit, TextField, type Values } from "@/components/forms/form";
import { leaveFor, signIn } from "@/components/session/session";

const BACK = <TextLink href="/sign-in">Back to sign-in</TextLink>;

function ByCommand({ title, email = "EMAIL" }: { title: string; email?: string }): ReactNode {
  return (
    <Callout title={title}>
      The person who runs Herald can give you a new password with this command:
      <code className="mt-1.5 block text-xs text-fg">herald user reset-password {email}</code>
    </Callout>
  );
}

export function ForgotForm({ canMail }: { canMail: boolean }): ReactNode {
  const { mutate, variables, error, isPending, isSuccess } = useMutation({
    mutationFn: ({ email = "" }: Values) => api("POST /api/v1/password-reset", { body: { email } }),
  });
  if (!canMail)
    return (
      <AuthCard title="Reset your password" below={BACK}>
        <ByCommand title="Herald has no mail server" />
      </AuthCard>
    );
  if (isSuccess)
    return (
      <AuthCard
        title="Check your email"
        description={`If ${variables.email} has an account, a link is on its way. It expires in an hour.`}
        below={BACK}
      >
        <ByCommand title="If nothing arrives" email={variables.email} />
      </AuthCard>
    );
  return (
    <AuthCard title="Reset your password" description="Herald will email you a link to choose a new one." below={BACK}>
      <Form onSubmit={mutate}>
        <TextField name="email" label="Email" type="email" autoComplete="username" autoFocus error={error} />
        <OtherError error={error} />
        <Submit loading={isPending}>Send link</Submit>
      </Form>
    </AuthCard>
  );
}

export function ResetForm({ token, email }: { token: string; email: string }): ReactNode {
  const { mutate, data, error, isPending } = useMutation({
    async mutationFn({ password = "" }: Values) {
      await api("POST /api/v1/password-reset/confirm", { body: { token, password } });
      return (await signIn({ email, password })) ? leaveFor("/") : { email, password };
    },
  });
  if (data) return <CodeStep credentials={data} onDone={() => leaveFor("/")} />;
  return (
    <AuthCard
      title="Choose a new password"
      description="Every browser that is signed in to your account will be signed out."
      below={BACK}
    >
      <Form onSubmit={mutate}>
        <TextField name="email" label="Email" autoComplete="username" value={email} readOnly className="bg-subtle" />
        <NewPassword label="New password" error={error} />
        <OtherError error={error} />
        <Submit loading={isPending}>Save password</Submit>
      </Form>
    </AuthCard>
  );
}
