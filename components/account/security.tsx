"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { NewPassword, TextField, type Values } from "@/components/forms/form";
import { FormDialog } from "@/components/people/form-dialog";
import { peopleQueries, usePeopleMutation } from "@/components/people/queries";
import { SettingRow } from "@/components/people/setting-row";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Card, Section } from "@/components/ui/page";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { CurrentPassword, RecoveryCodes, TotpSetup } from "./totp-setup";

interface DialogProps {
  hasPassword: boolean;
  onClose: () => void;
}

function PasswordDialog({ hasPassword, onClose }: DialogProps): ReactNode {
  const change = usePeopleMutation(async ({ currentPassword, password = "" }: Values) => {
    await api("PUT /api/v1/me/password", { body: { currentPassword, password } });
    toastDone("Saved your new password");
    onClose();
  });
  return (
    <FormDialog
      title={hasPassword ? "Change your password" : "Set a password"}
      description="Your other browsers will be signed out."
      submitLabel="Save password"
      mutation={change}
      onClose={onClose}
    >
      {hasPassword && <CurrentPassword error={change.error} />}
      <NewPassword label="New password" error={change.error} />
    </FormDialog>
  );
}

function BothSteps({ hasPassword, error }: { hasPassword: boolean; error: unknown }): ReactNode {
  return (
    <>
      {hasPassword && <CurrentPassword error={error} />}
      <TextField
        name="code"
        label="Code"
        help="From your app, or a recovery code."
        autoComplete="one-time-code"
        error={error}
      />
    </>
  );
}

function SetupDialog({ hasPassword, onClose }: DialogProps): ReactNode {
  return (
    <Dialog open size="sm" onOpenChange={onClose} title="Set up two-step sign-in">
      <TotpSetup hasPassword={hasPassword} onDone={onClose} />
    </Dialog>
  );
}

function DisableDialog({ hasPassword, onClose }: DialogProps): ReactNode {
  const disable = usePeopleMutation(async ({ currentPassword, code = "" }: Values) => {
    await api("POST /api/v1/me/totp/disable", { body: { currentPassword, code } });
    onClose();
  });
  return (
    <FormDialog
      title="Turn off two-step sign-in?"
      description="A workspace that requires it will ask you to set it up again, which is also how to move to a new phone."
      submitLabel="Turn off"
      danger
      mutation={disable}
      onClose={onClose}
    >
      <BothSteps hasPassword={hasPassword} error={disable.error} />
    </FormDialog>
  );
}

function RenewDialog({ hasPassword, onClose }: DialogProps): ReactNode {
  const renew = useMutation({
    mutationFn: ({ currentPassword, code = "" }: Values) =>
      api("POST /api/v1/me/totp/recovery-codes", { body: { currentPassword, code } }),
  });
  const title = "New recovery codes";
  return renew.data ? (
    <Dialog open size="sm" onOpenChange={onClose} title={title}>
      <RecoveryCodes codes={renew.data.recoveryCodes} onDone={onClose} />
    </Dialog>
  ) : (
    <FormDialog
      title={title}
      description="Your old codes will stop working."
      submitLabel="Replace codes"
      mutation={renew}
      onClose={onClose}
    >
      <BothSteps hasPassword={hasPassword} error={renew.error} />
    </FormDialog>
  );
}

const DIALOGS = { password: PasswordDialog, setup: SetupDialog, disable: DisableDialog, renew: RenewDialog };

function SecurityCard({ hasPassword, totpEnabledAt, recoveryCodesLeft }: Reply<"GET /api/v1/me/security">): ReactNode {
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const Opened = open && DIALOGS[open];
  const button = (dialog: typeof open, label: string): ReactNode => (
    <Button onClick={() => setOpen(dialog)}>{label}</Button>
  );
  return (
    <Card flush>
      <SettingRow title="Password" actions={button("password", hasPassword ? "Change password" : "Set a password")}>
        {hasPassword
          ? "Choose a password that you do not use anywhere else."
          : "You sign in with single sign-on and have no password."}
      </SettingRow>
      <SettingRow
        title={
          <>
            Two-step sign-in <Badge tone={totpEnabledAt ? "success" : "neutral"}>{totpEnabledAt ? "On" : "Off"}</Badge>
          </>
        }
        actions={totpEnabledAt ? button("disable", "Turn off") : button("setup", "Set up")}
      >
        A code from an authenticator app, each time you sign in.
      </SettingRow>
      {totpEnabledAt && (
        <SettingRow title="Recovery codes" actions={button("renew", "Get new codes")}>
          {plural(recoveryCodesLeft, "code")} left.
        </SettingRow>
      )}
      {Opened && <Opened hasPassword={hasPassword} onClose={() => setOpen(undefined)} />}
    </Card>
  );
}

export function Security(): ReactNode {
  const security = useQuery(peopleQueries.security());
  return (
    <Section title="Signing in">
      <QueryState query={security} loading={<SkeletonRows rows={3} />}>
        {(data) => <SecurityCard {...data} />}
      </QueryState>
    </Section>
  );
}
