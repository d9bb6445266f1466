"use client";

import type { ReactNode } from "react";
import { TotpSetup } from "@/components/account/totp-setup";
import { Button } from "@/components/ui/button";
import type { Me } from "@/lib/auth/sessions/me";
import { AuthCard } from "./auth-card";
import { leaveFor, signOut, switchTo } from "@/components/session/session";

function SwitchOrSignOut({ workspace, workspaces }: Me): ReactNode {
  const others = workspaces.filter(({ id }) => id !== workspace?.id);
  return (
    <>
      {others.map(({ id, name }) => (
        <Button key={id} variant="ghost" className="max-w-full" onClick={() => void switchTo(id)}>
          <span className="truncate">Switch to {name}</span>
        </Button>
      ))}
      <Button variant="ghost" onClick={() => void signOut()}>
        Sign out
      </Button>
    </>
  );
}

export function TwoStepGate({ me, hasPassword }: { me: Me; hasPassword: boolean }): ReactNode {
  return (
    <AuthCard title={`${me.workspace?.name} requires two-step sign-in`} below={<SwitchOrSignOut {...me} />}>
      <TotpSetup hasPassword={hasPassword} onDone={() => void leaveFor("/")} />
    </AuthCard>
  );
}

export function NoWorkspace({ me }: { me: Me }): ReactNode {
  return (
    <AuthCard
      title="You are not in a workspace"
      description={`Ask an admin to invite ${me.user.email}, and open the link that you get.`}
      below={<SwitchOrSignOut {...me} />}
    />
  );
}
