"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { LogOut, UserMinus, UserPlus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { Badge, StatusDot } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Select } from "@/components/ui/input";
import { Page, PageHeader, Section } from "@/components/ui/page";
import { LoadMore, QueryState } from "@/components/ui/states";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { toastDone, toastError } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { atLeast, ROLE_LOOKS, ROLES, type Role } from "@/lib/shared/model/roles";
import { InvitationList } from "./invitation-list";
import { InviteDialog, useRoleOptions } from "./invite-dialog";
import { LeaveDialog } from "./leave-dialog";
import { MemberChangeDialog } from "./member-change-dialog";
import { peopleQueries, useHasOneOwner, usePeopleMutation } from "./queries";

type Member = Reply<"GET /api/v1/members">["data"][number];

const STEPPING_DOWN = "Only someone else can give your role back.";

function RoleSelect({ member: { id, email, role }, isMe }: { member: Member; isMe: boolean }): ReactNode {
  const [asked, setAsked] = useState<Role>();
  const change = usePeopleMutation(async (next: Role) => {
    await api("PATCH /api/v1/members/{id}", { params: { id }, body: { role: next } });
    toastDone(`${email} is now ${ROLE_LOOKS[next].article} ${next}`);
  });
  const losesKeys = (next: Role): boolean => atLeast(role, "admin") && !atLeast(next, "admin");
  function choose(next: Role): void {
    // These need confirming: the first two may be impossible to undo, and the third offers to revoke keys.
    if (isMe || next === "owner" || losesKeys(next)) setAsked(next);
    else change.mutate(next, { onError: (error) => toastError(error, "Could not change the role") });
  }
  return (
    <>
      <Select
        aria-label={`Role of ${email}`}
        className="w-28"
        value={change.isPending ? change.variables : role}
        options={useRoleOptions()}
        onChange={({ target }) => choose(target.value as Role)}
      />
      {asked && losesKeys(asked) && (
        <MemberChangeDialog
          memberId={id}
          title={isMe ? `Step down to ${asked}?` : `Make ${email} ${ROLE_LOOKS[asked].article} ${asked}?`}
          description={
            isMe ? STEPPING_DOWN : "They can then no longer manage connections, destinations, keys or people."
          }
          confirmLabel="Change role"
          onConfirm={() => change.mutateAsync(asked)}
          onClose={() => setAsked(undefined)}
        />
      )}
      {asked && !losesKeys(asked) && (
        <ConfirmDialog
          open
          onOpenChange={() => setAsked(undefined)}
          title={isMe ? `Step down to ${asked}?` : `Make ${email} an owner?`}
          description={isMe ? STEPPING_DOWN : "An owner can remove anyone, even you."}
          confirmLabel="Change role"
          onConfirm={() => change.mutateAsync(asked)}
        />
      )}
    </>
  );
}

function MemberRow({ member, onlyOwner }: { member: Member; onlyOwner: boolean }): ReactNode {
  const { id, name, email, role, twoStep, joinedAt } = member;
  const { user, workspace } = useMe();
  const isMe = id === user.id;
  const manageable = useCan("admin") && atLeast(workspace.role, role) && !onlyOwner;
  const [removing, setRemoving] = useState(false);
  const close = (): void => setRemoving(false);
  const remove = usePeopleMutation(() => api("DELETE /api/v1/members/{id}", { params: { id } }));
  return (
    <Tr>
      <Td grow className="h-13 py-1.5">
        <div className="flex flex-wrap items-center gap-x-2 font-medium">
          <span className="truncate">{name ?? email}</span>
          {isMe && <Badge tone="accent">You</Badge>}
        </div>
        {name && <div className="truncate text-xs text-muted">{email}</div>}
      </Td>
      {twoStep !== null && (
        <Td hideBelow="sm" className="text-muted">
          <StatusDot tone={twoStep ? "success" : "neutral"}>{twoStep ? "On" : "Off"}</StatusDot>
        </Td>
      )}
      <Td hideBelow="sm" className="text-muted">
        <RelativeTime value={joinedAt} />
      </Td>
      <Td>{manageable ? <RoleSelect member={member} isMe={isMe} /> : ROLE_LOOKS[role].label}</Td>
      <Td className="pl-0">
        {(manageable || (isMe && !onlyOwner)) && (
          <IconButton
            icon={isMe ? LogOut : UserMinus}
            label={isMe ? "Leave workspace" : `Remove ${email}`}
            onClick={() => setRemoving(true)}
          />
        )}
        {removing && isMe && <LeaveDialog onClose={close} />}
        {removing && !isMe && (
          <MemberChangeDialog
            memberId={id}
            title={`Remove ${email}?`}
            description="They lose access at once. Their personal destination is deleted, and the invitations they sent are withdrawn."
            confirmLabel="Remove member"
            danger
            onConfirm={() => remove.mutateAsync()}
            onClose={close}
          />
        )}
      </Td>
    </Tr>
  );
}

export function MembersPage(): ReactNode {
  const isAdmin = useCan("admin");
  const members = useInfiniteQuery(peopleQueries.members());
  const [inviting, setInviting] = useState(false);
  const oneOwner = useHasOneOwner();
  const invite = isAdmin && (
    <Button variant="primary" icon={UserPlus} onClick={() => setInviting(true)}>
      Invite
    </Button>
  );
  return (
    <Page width="narrow">
      <PageHeader title="Members" description="Who can use this workspace, and what they can do." actions={invite} />
      <QueryState query={members}>
        {(rows) => (
          <Table label="Members">
            <THead>
              <Th>Person</Th>
              {rows[0]?.twoStep !== null && <Th hideBelow="sm">Two-step</Th>}
              <Th hideBelow="sm">Joined</Th>
              <Th>Role</Th>
              <Th>
                <span className="sr-only">Actions</span>
              </Th>
            </THead>
            <TBody>
              {rows.map((row) => (
                <MemberRow key={row.id} member={row} onlyOwner={oneOwner && row.role === "owner"} />
              ))}
            </TBody>
          </Table>
        )}
      </QueryState>
      <LoadMore query={members} />
      {isAdmin && <InvitationList />}
      <Section title="Roles" description="Each role includes the roles listed before it.">
        <ul className="flex list-disc flex-col gap-1 pl-4 text-muted">
          {ROLES.map((role) => (
            <li key={role}>{ROLE_LOOKS[role].can}</li>
          ))}
        </ul>
      </Section>
      {inviting && <InviteDialog onClose={() => setInviting(false)} />}
    </Page>
  );
}
