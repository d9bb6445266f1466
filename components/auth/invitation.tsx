"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { statusOf } from "@/components/ui/errors";
import { SkeletonRows } from "@/components/ui/states";
import { api, type Reply } from "@/lib/api/client";
import { ROLE_LOOKS } from "@/lib/shared/model/roles";
import { AuthCard, TextLink } from "./auth-card";
import { CodeStep } from "./code-step";
import { Form, NewPassword, OtherError, Submit, TextField, type Values } from "@/components/forms/form";
import { signIn, switchTo } from "@/components/session/session";
import { SsoButton } from "./sso-button";

interface InvitationProps {
  token: string;
  signedInAs?: string;
  ssoName?: string;
}

type Offer = Reply<"POST /api/v1/invitations/read">;

function AcceptForm({
  token,
  signedInAs,
  ssoName,
  email,
  role,
  workspace,
  invitedBy,
}: InvitationProps & Offer): ReactNode {
  const signedIn = signedInAs === email;
  const { mutate, data, error, isPending } = useMutation({
    async mutationFn({ name, password }: Values) {
      const { workspaceId } = await api("POST /api/v1/invitations/accept", { body: { token, name, password } });
      const enter = (): Promise<void> => switchTo(workspaceId);
      if (password && !(await signIn({ email, password }))) return { credentials: { email, password }, enter };
      await enter();
      return undefined;
    },
  });
  if (data) return <CodeStep credentials={data.credentials} onDone={data.enter} />;
  const { article, can } = ROLE_LOOKS[role];
  return (
    <AuthCard
      title={`Join ${workspace}`}
      description={`${invitedBy} has invited you as ${article} ${role}. ${can}`}
      below={
        !signedIn &&
        (signedInAs ? (
          <p className="text-center wrap-anywhere">Joining signs {signedInAs} out of this browser.</p>
        ) : (
          <TextLink href="/forgot-password">Have an account, but forgot the password?</TextLink>
        ))
      }
    >
      {ssoName && !signedIn && <SsoButton name={ssoName} next="/" />}
      <Form onSubmit={mutate}>
        <TextField name="email" label="Email" autoComplete="username" value={email} readOnly className="bg-subtle" />
        {!signedIn && (
          <>
            <TextField name="name" label="Your name" optional autoComplete="name" autoFocus error={error} />
            <NewPassword
              label="Password"
              help="Choose one of at least 10 characters. If you have an account here already, enter its password."
              error={error}
            />
          </>
        )}
        <OtherError error={error} />
        <Submit loading={isPending}>Join workspace</Submit>
      </Form>
    </AuthCard>
  );
}

export function Invitation(props: InvitationProps): ReactNode {
  const { token } = props;
  const { data, error } = useQuery({
    queryKey: ["invitation", token],
    queryFn: () => api("POST /api/v1/invitations/read", { body: { token } }),
    // Accepting uses it up, and the code step may still follow.
    staleTime: Infinity,
  });
  if (data) return <AcceptForm {...props} {...data} />;
  if (!error)
    return (
      <AuthCard title="Your invitation">
        <SkeletonRows rows={4} />
      </AuthCard>
    );
  return (
    <AuthCard
      title={statusOf(error) === 404 ? "This link no longer works" : "The invitation could not be read"}
      description={error.message}
      below={<TextLink href="/sign-in">Go to sign-in</TextLink>}
    />
  );
}
