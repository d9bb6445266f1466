"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { TextLink } from "@/components/auth/auth-card";
import { Form, OtherError, TextField, type Values } from "@/components/forms/form";
import { switchTo } from "@/components/session/session";
import { useCan, useMe } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { fieldErrors } from "@/components/ui/errors";
import { Field } from "@/components/ui/field";
import { Select, Switch } from "@/components/ui/input";
import { Card, Page, PageHeader, Section } from "@/components/ui/page";
import { QueryState } from "@/components/ui/states";
import { toastDone, toastError } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { ROLE_LOOKS } from "@/lib/shared/model/roles";
import { FormDialog } from "./form-dialog";
import { LeaveDialog } from "./leave-dialog";
import { peopleQueries, useHasOneOwner, usePeopleMutation } from "./queries";
import { SettingRow } from "./setting-row";

type Workspace = Reply<"GET /api/v1/workspace">;

function DetailsForm({ name, timeZone }: Workspace): ReactNode {
  const isAdmin = useCan("admin");
  const save = usePeopleMutation(async (body: Values) => {
    await api("PATCH /api/v1/workspace", { body });
    toastDone("Saved the workspace");
  });
  const zones = [...new Set(["UTC", timeZone, ...Intl.supportedValuesOf("timeZone")])].sort();
  const footer = isAdmin && (
    <Button type="submit" variant="primary" loading={save.isPending}>
      Save
    </Button>
  );
  return (
    <Form onSubmit={save.mutate}>
      <Card footer={footer}>
        <div className="grid gap-4 sm:grid-cols-2">
          <TextField key={name} name="name" label="Name" defaultValue={name} disabled={!isAdmin} error={save.error} />
          <Field label="Time zone" help="For digests and reminders." error={fieldErrors(save.error).timeZone}>
            <Select
              key={timeZone}
              name="timeZone"
              defaultValue={timeZone}
              disabled={!isAdmin}
              options={zones.map((value) => ({ value, label: value.replaceAll("_", " ") }))}
            />
          </Field>
        </div>
      </Card>
      <OtherError error={save.error} />
    </Form>
  );
}

function TwoStepRule({ requireTotp }: Workspace): ReactNode {
  const isOwner = useCan("owner");
  const ownOff = useQuery(peopleQueries.security()).data?.totpEnabledAt === null;
  const change = usePeopleMutation((required: boolean) =>
    api("PUT /api/v1/workspace/two-step", { body: { required } }),
  );
  const control = isOwner ? (
    <Switch
      aria-label="Require two-step sign-in"
      checked={change.isPending ? change.variables : requireTotp}
      disabled={ownOff}
      onCheckedChange={(required) => change.mutate(required, { onError: (error) => toastError(error) })}
    />
  ) : (
    <Badge tone={requireTotp ? "success" : "neutral"}>{requireTotp ? "Required" : "Not required"}</Badge>
  );
  return (
    <Section title="Security">
      <Card flush>
        <SettingRow title="Require two-step sign-in" actions={control}>
          Members without it have to set it up before they can continue. API keys are not affected.{" "}
          {isOwner && ownOff && <TextLink href="/settings/account">Turn it on for yourself first.</TextLink>}
        </SettingRow>
      </Card>
    </Section>
  );
}

function NewWorkspaceDialog({ onClose }: { onClose: () => void }): ReactNode {
  const create = useMutation({
    async mutationFn({ name = "" }: Values) {
      await switchTo((await api("POST /api/v1/workspaces", { body: { name } })).id);
    },
  });
  return (
    <FormDialog
      title="New workspace"
      description="It has its own connections, events and members. You will be its owner."
      submitLabel="Create workspace"
      mutation={create}
      onClose={onClose}
    >
      <TextField name="name" label="Workspace name" error={create.error} />
    </FormDialog>
  );
}

function YourWorkspaces(): ReactNode {
  const { workspace, workspaces } = useMe();
  const [dialog, setDialog] = useState<"new" | "leave">();
  const close = (): void => setDialog(undefined);
  const isOwner = useCan("owner");
  const mustStay = useHasOneOwner() && isOwner;
  const add = isOwner && (
    <Button icon={Plus} onClick={() => setDialog("new")}>
      New workspace
    </Button>
  );
  return (
    <Section title="Your workspaces" actions={add}>
      <Card flush>
        {workspaces.map(({ id, name, role }) => (
          <SettingRow
            key={id}
            title={
              <>
                {name} {id === workspace.id && <Badge tone="accent">Current</Badge>}
              </>
            }
            actions={
              id === workspace.id ? (
                !mustStay && <Button onClick={() => setDialog("leave")}>Leave</Button>
              ) : (
                <Button aria-label={`Switch to ${name}`} onClick={() => void switchTo(id)}>
                  Switch
                </Button>
              )
            }
          >
            {id === workspace.id && mustStay
              ? "You are its only owner. To leave, make someone else an owner first."
              : ROLE_LOOKS[role].label}
          </SettingRow>
        ))}
      </Card>
      {dialog === "new" && <NewWorkspaceDialog onClose={close} />}
      {dialog === "leave" && <LeaveDialog onClose={close} />}
    </Section>
  );
}

export function WorkspaceSettings(): ReactNode {
  const workspace = useQuery(peopleQueries.workspace());
  return (
    <Page width="narrow">
      <PageHeader title="Workspace" description="One reseller’s connections, events and people." />
      <QueryState query={workspace}>
        {(data) => (
          <>
            <DetailsForm {...data} />
            <TwoStepRule {...data} />
            <YourWorkspaces />
          </>
        )}
      </QueryState>
    </Page>
  );
}
