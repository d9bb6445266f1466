"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { RotateCw, X } from "lucide-react";
import type { ReactNode } from "react";
import { useMe } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Card, Section } from "@/components/ui/page";
import { LoadMore, QueryState } from "@/components/ui/states";
import { RelativeTime, useNow } from "@/components/ui/time";
import { toastDone, toastError } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { atLeast, ROLE_LOOKS } from "@/lib/shared/model/roles";
import { SentDialog } from "./invite-dialog";
import { peopleQueries, usePeopleMutation } from "./queries";
import { SettingRow } from "./setting-row";

type Invitation = Reply<"GET /api/v1/invitations">["data"][number];

export function InvitationList(): ReactNode {
  const { workspace } = useMe();
  const now = useNow() ?? 0;
  const invitations = useInfiniteQuery(peopleQueries.invitations());
  const renew = usePeopleMutation(({ email, role }: Invitation) =>
    api("POST /api/v1/invitations", { body: { email, role } }),
  );
  const withdraw = usePeopleMutation(async ({ id, email }: Invitation) => {
    await api("DELETE /api/v1/invitations/{id}", { params: { id } });
    toastDone(`Withdrew the invitation to ${email}`);
  });
  const reported = { onError: (error: Error) => toastError(error) };

  function row(invitation: Invitation): ReactNode {
    const { id, email, role, invitedBy, createdAt, expiresAt } = invitation;
    const title = (
      <>
        {email} {Date.parse(expiresAt) < now && <Badge tone="warning">Expired</Badge>}
      </>
    );
    const menu = atLeast(workspace.role, role) && (
      <Menu label={`Actions for ${email}`}>
        <MenuItem icon={RotateCw} onSelect={() => renew.mutate(invitation, reported)}>
          Invite again, with a new link
        </MenuItem>
        <MenuItem icon={X} danger onSelect={() => withdraw.mutate(invitation, reported)}>
          Withdraw
        </MenuItem>
      </Menu>
    );
    return (
      <SettingRow key={id} title={title} actions={menu}>
        {ROLE_LOOKS[role].label} · invited <RelativeTime value={createdAt} /> by {invitedBy}
      </SettingRow>
    );
  }

  return (
    <QueryState query={invitations} loading={null}>
      {(rows) =>
        rows.length > 0 && (
          <Section title="Invited">
            <Card flush>{rows.map(row)}</Card>
            <LoadMore query={invitations} />
            {renew.data && <SentDialog sent={renew.data} onClose={renew.reset} />}
          </Section>
        )
      }
    </QueryState>
  );
}
