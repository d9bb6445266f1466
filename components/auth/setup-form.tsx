"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { statusOf } from "@/components/ui/errors";
import { api } from "@/lib/api/client";
import { AuthCard } from "./auth-card";
import { Form, NewPassword, OtherError, Submit, TextField, type Values } from "@/components/forms/form";
import { leaveFor, signIn } from "@/components/session/session";

export function SetupForm({ token: linked }: { token?: string }): ReactNode {
  const { mutate, error, isPending } = useMutation({
    async mutationFn({ token = "", workspace = "", name, email = "", password = "" }: Values) {
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      await api("POST /api/setup", { body: { token, workspace, name, email, password, timeZone } });
      // The account exists by now, so the sign-in page is the place to try again.
      await signIn({ email, password }).catch(() => undefined);
      return leaveFor("/");
    },
  });
  return (
    <AuthCard title="Set up Herald" description="Create the first workspace, and the account that owns it.">
      <Form onSubmit={mutate}>
        {linked && statusOf(error) !== 403 ? (
          <input type="hidden" name="token" value={linked} />
        ) : (
          <TextField
            name="token"
            label="Set-up token"
            help="Herald printed a link when it started. Enter what follows “token=”."
            autoComplete="off"
            autoFocus
            error={error}
          />
        )}
        <TextField
          name="workspace"
          label="Workspace name"
          help="Usually your company’s name."
          autoFocus={Boolean(linked)}
          error={error}
        />
        <TextField name="name" label="Your name" optional autoComplete="name" error={error} />
        <TextField name="email" label="Email" type="email" autoComplete="username" error={error} />
        <NewPassword label="Password" error={error} />
        <OtherError error={error} />
        <Submit loading={isPending}>Create workspace</Submit>
      </Form>
    </AuthCard>
  );
}
