"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Lock, Send } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { ConfirmDialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Card, Page, PageHeader, Section } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { api, type Reply } from "@/lib/api/client";
import { useMailServerForm } from "./mail-server-form";
import { TestOutcome } from "./notices";
import { destinationQueries, useDestinationMutation } from "./queries";

type Settings = Reply<"GET /api/v1/mail-server">;

function ServerForm({ server, fallback }: Settings): ReactNode {
  const { fields, save, clear } = useMailServerForm(server);
  const [removing, setRemoving] = useState(false);
  const remove = useDestinationMutation(async () => {
    await api("DELETE /api/v1/mail-server");
    clear();
  });
  const footer = (
    <>
      {server && (
        <Button variant="ghost" onClick={() => setRemoving(true)}>
          Remove
        </Button>
      )}
      <Button type="submit" variant="primary" loading={save.isPending}>
        Save mail server
      </Button>
    </>
  );
  return (
    <>
      <form
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <Card footer={footer}>{fields}</Card>
      </form>
      <ConfirmDialog
        open={removing}
        onOpenChange={setRemoving}
        title="Remove this mail server?"
        description={
          fallback
            ? `Mail will go through ${fallback.host} instead.`
            : "Herald will not be able to send email until you set another."
        }
        confirmLabel="Remove"
        danger
        onConfirm={() => remove.mutateAsync()}
      />
    </>
  );
}

function TestForm(): ReactNode {
  const { user } = useMe();
  const [to, setTo] = useState(user.email);
  const test = useMutation({ mutationFn: () => api("POST /api/v1/mail-server/test", { body: { to } }) });
  return (
    <Section title="Try it" description="Uses the saved settings.">
      <form
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          test.mutate();
        }}
      >
        <Field label="Send a test to" error={fieldErrors(test.error).to ?? test.error?.message}>
          <div className="flex gap-2">
            <Input type="email" value={to} onChange={({ target }) => setTo(target.value)} />
            <Button type="submit" icon={Send} loading={test.isPending}>
              Send test
            </Button>
          </div>
        </Field>
      </form>
      {test.data && <TestOutcome result={test.data} />}
    </Section>
  );
}

function InUse({ server, fallback }: Settings): ReactNode {
  if (server) return null;
  if (!fallback)
    return <Callout title="No mail server yet">Only email needs one. Until then, invite people by link.</Callout>;
  return (
    <Callout title={`Mail goes through ${fallback.host}`}>
      That is this installation’s SMTP_URL, sending as {fallback.from}. A server entered here takes its place for this
      workspace.
    </Callout>
  );
}

export function MailSettings(): ReactNode {
  const isAdmin = useCan("admin");
  const settings = useQuery({ ...destinationQueries.mailServer(), enabled: isAdmin });
  return (
    <Page width="narrow">
      <PageHeader title="Mail server" description="Sends email notifications, invitations and password resets." />
      {isAdmin ? (
        <QueryState query={settings}>
          {(data) => (
            <>
              <InUse {...data} />
              <ServerForm {...data} />
              {(data.server ?? data.fallback) && <TestForm />}
            </>
          )}
        </QueryState>
      ) : (
        <EmptyState icon={Lock} title="Only admins can see the mail server">
          Ask one if email is not arriving.
        </EmptyState>
      )}
    </Page>
  );
}
