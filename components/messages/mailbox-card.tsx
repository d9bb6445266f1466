"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { History, Mail, Pencil, RefreshCw, Trash2 } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { StatusDot } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DescriptionList } from "@/components/ui/description-list";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Card, Section } from "@/components/ui/page";
import { ErrorState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { MailboxDialog } from "./mailbox-dialog";
import { messageQueries, type MailboxReply } from "./queries";

const STATUSES = {
  healthy: { tone: "success", words: "Checked every minute" },
  checking: { tone: "accent", words: "Checking" },
  failing: { tone: "danger", words: "Failing" },
  paused: { tone: "neutral", words: "Paused with the connection" },
} as const;

function MailboxState({
  connectionId,
  mailbox,
}: {
  connectionId: string;
  mailbox: NonNullable<MailboxReply["mailbox"]>;
}): ReactNode {
  const { config, status, lastError, rejected } = mailbox;
  const { tone, words } = STATUSES[status];
  const review = (
    <Button size="sm" asChild>
      <Link href={`/messages?connectionId=${connectionId}&source=email&status=rejected`}>Review</Link>
    </Button>
  );
  return (
    <Card className="flex flex-col gap-3">
      {status === "failing" && (
        <Callout tone="danger" title={lastError}>
          Nothing is lost, as the mail stays in the mailbox. Herald tries again{" "}
          <RelativeTime value={mailbox.nextCheckAt} />.
        </Callout>
      )}
      {rejected > 0 && (
        <Callout tone="warning" action={review}>
          {plural(rejected, "email was", "emails were")} rejected because of the sender.
        </Callout>
      )}
      <DescriptionList
        items={[
          {
            label: "Status",
            value: (
              <StatusDot tone={tone} pulse={status === "checking"}>
                {words}
              </StatusDot>
            ),
          },
          { label: "Account", value: `${String(config.username)} at ${String(config.host)}` },
          { label: "Signs in with", value: config.auth === "microsoft365" ? "Microsoft 365 (OAuth)" : "Password" },
          { label: "Folder", value: String(config.folder) },
          { label: "Accepted senders", value: [config.senders].flat().join(", ") },
          { label: "Last read", value: <RelativeTime value={mailbox.lastSuccessAt} fallback="Not yet" /> },
          { label: "Last email", value: <RelativeTime value={mailbox.lastMailAt} fallback="None yet" /> },
        ]}
      />
    </Card>
  );
}

/** A section of a connection's page. It shows nothing for a provider that sends no emails that Herald can read. */
export function MailboxCard({ connectionId }: { connectionId: string }): ReactNode {
  const queryClient = useQueryClient();
  const options = messageQueries.mailbox(connectionId);
  const { data, error, refetch } = useQuery(options);
  const [dialog, setDialog] = useState<"edit" | "remove">();
  const canEdit = useCan("admin");
  const params = { id: connectionId };
  const show = (reply: MailboxReply): void => void queryClient.setQueryData(options.queryKey, reply);
  const check = useMutation({
    mutationFn: (fromStart: boolean) =>
      api("POST /api/v1/connections/{id}/mailbox/check", { params, body: { fromStart } }),
    onSuccess: () => refetch(),
    onError: (cause) => toastError(cause, "Could not check the mailbox"),
  });

  if (error && !data)
    return <ErrorState error={error} title="Could not load the mailbox" onRetry={() => void refetch()} />;
  if (!data?.supported) return null;
  const { mailbox } = data;
  const actions = mailbox ? (
    <>
      <Button
        size="sm"
        icon={RefreshCw}
        loading={check.isPending}
        disabled={mailbox.status === "paused"}
        onClick={() => check.mutate(false)}
      >
        Check now
      </Button>
      <Menu label="Mailbox actions">
        <MenuItem icon={Pencil} onSelect={() => setDialog("edit")}>
          Edit
        </MenuItem>
        <MenuItem icon={History} onSelect={() => check.mutate(true)}>
          Read again from the start
        </MenuItem>
        <MenuItem icon={Trash2} danger onSelect={() => setDialog("remove")}>
          Remove
        </MenuItem>
      </Menu>
    </>
  ) : (
    <Button size="sm" icon={Mail} onClick={() => setDialog("edit")}>
      Connect a mailbox
    </Button>
  );

  return (
    <Section
      title="Mailbox"
      description="Herald can read this provider’s emails over IMAP."
      actions={canEdit && actions}
    >
      {mailbox ? (
        <MailboxState connectionId={connectionId} mailbox={mailbox} />
      ) : (
        <Card className="text-muted">No mailbox is connected. {data.purpose}</Card>
      )}
      {dialog === "edit" && (
        <MailboxDialog connectionId={connectionId} current={data} onClose={() => setDialog(undefined)} />
      )}
      <ConfirmDialog
        open={dialog === "remove"}
        onOpenChange={() => setDialog(undefined)}
        title="Remove this mailbox?"
        description="Herald stops reading it and forgets its password or client secret. The events that it brought in stay."
        confirmLabel="Remove"
        danger
        onConfirm={() => api("DELETE /api/v1/connections/{id}/mailbox", { params }).then(show)}
      />
    </Section>
  );
}
