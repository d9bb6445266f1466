"use client";

import { useState, type ReactNode } from "react";
import { TextField, type Values } from "@/components/forms/form";
import { useMe } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { CopyField } from "@/components/ui/copy";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Select, type Option } from "@/components/ui/input";
import { api, type Reply } from "@/lib/api/client";
import { atLeast, ROLE_LOOKS, ROLES, type Role } from "@/lib/shared/model/roles";
import { FormDialog } from "./form-dialog";
import { usePeopleMutation } from "./queries";

export type SentInvitation = Reply<"POST /api/v1/invitations">;

/** The roles that this person can give. */
export function useRoleOptions(): Option<Role>[] {
  const { role } = useMe().workspace;
  return ROLES.filter((value) => atLeast(role, value)).map((value) => ({ value, label: ROLE_LOOKS[value].label }));
}

export function SentDialog({ sent, onClose }: { sent: SentInvitation; onClose: () => void }): ReactNode {
  const { email, url, emailed, mailError } = sent;
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={emailed ? `Emailed to ${email}` : `Send this link to ${email}`}
      description={`${emailed ? "You can also send them this link yourself. " : ""}Anyone who has the link can use it, once, within seven days. It will not be shown again.`}
      footer={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
    >
      {mailError && (
        <Callout tone="warning" title="It could not be emailed">
          {mailError}
        </Callout>
      )}
      <CopyField value={url} label="invitation link" />
    </Dialog>
  );
}

export function InviteDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [role, setRole] = useState<Role>("member");
  const options = useRoleOptions();
  const invite = usePeopleMutation(({ email = "" }: Values) =>
    api("POST /api/v1/invitations", { body: { email, role } }),
  );
  if (invite.data) return <SentDialog sent={invite.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Invite someone"
      description="You get a link to send them. If a mail server is set up, Herald also emails it."
      submitLabel="Create invitation"
      mutation={invite}
      onClose={onClose}
    >
      <TextField name="email" label="Email" type="email" autoComplete="off" error={invite.error} />
      <Field label="Role" help={ROLE_LOOKS[role].can}>
        <Select value={role} options={options} onChange={({ target }) => setRole(target.value as Role)} />
      </Field>
    </FormDialog>
  );
}
