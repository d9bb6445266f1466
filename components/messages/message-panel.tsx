"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { SeverityIcon } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { CopyButton } from "@/components/ui/copy";
import { DescriptionList } from "@/components/ui/description-list";
import { CodeBlock, JsonView } from "@/components/ui/json-view";
import { Section } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { DetailPanel } from "@/components/ui/split-view";
import { QueryState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import type { Reply } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { ReprocessButton, VerifyButton } from "./message-actions";
import { SOURCE_LABELS, STATUS_LOOKS, StatusBadge } from "./message-status";
import { messageQueries } from "./queries";

type Detail = Reply<"GET /api/v1/messages/{id}">;

const BODY_NOTES = {
  length: "Only its start is shown, with secrets masked.",
  secret: "It may hold a secret, so the rest is hidden.",
  whole: "With secrets masked.",
};

function Cause({ message: { status, cause } }: { message: Detail }): ReactNode {
  if (status !== "rejected" && status !== "unreadable") return null;
  return (
    <Callout tone={STATUS_LOOKS[status].tone} title={cause}>
      {status === "rejected"
        ? "Nothing in it was recorded. If it is genuine, correct the connection's settings and verify it again."
        : "It is kept as it arrived and delays nothing else. A later version of Herald may be able to read it."}
    </Callout>
  );
}

function Facts({ message }: { message: Detail }): ReactNode {
  const counts = { new: message.newCount, duplicate: message.repeatCount, unreadable: message.failedCount };
  const found = Object.entries(counts).flatMap(([words, count]) =>
    count > 0 ? `${count.toLocaleString("en")} ${words}` : [],
  );
  const connection = (
    <Link
      href={`/connections/${message.connectionId}`}
      className="inline-flex items-center gap-2 align-top hover:underline"
    >
      <ProviderMark provider={message.provider} size="sm" />
      {message.connectionName}
    </Link>
  );
  const id = (
    <span className="flex items-center gap-1">
      <code className="truncate text-xs">{message.id}</code>
      <CopyButton value={message.id} label="Copy message ID" className="-my-1" />
    </span>
  );
  return (
    <DescriptionList
      items={[
        { label: "Status", value: <StatusBadge status={message.status} /> },
        { label: "Connection", value: connection },
        { label: "Received", value: <RelativeTime value={message.receivedAt} exact /> },
        { label: "Arrived by", value: `${SOURCE_LABELS[message.source]}${message.history ? ", as history" : ""}` },
        { label: "Origin", value: message.note },
        { label: "IP address", value: message.address },
        { label: "Events", value: found.join(", ") },
        { label: "Size", value: plural(message.size, "byte") },
        { label: "Id", value: id },
      ]}
    />
  );
}

function Contents({ message: { events, body } }: { message: Detail }): ReactNode {
  return (
    <>
      {events.length > 0 && (
        <Section level={3} title={events.length === 1 ? "Event" : "Events"}>
          <ul className="divide-y overflow-hidden rounded-lg border">
            {events.map(({ id, summary, severity }) => (
              <li key={id}>
                <Link
                  href={`/inbox?event=${id}`}
                  className="flex items-center gap-2.5 px-3 py-2.5 wrap-anywhere -outline-offset-2 hover:bg-subtle"
                >
                  <SeverityIcon severity={severity} />
                  {summary}
                </Link>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <Section level={3} title="Body" description={body.text ? BODY_NOTES[body.omitted ?? "whole"] : "It is empty."}>
        {body.format === "json" && <JsonView value={JSON.parse(body.text) as unknown} label="Message body" />}
        {body.format === "text" && body.text && <CodeBlock text={body.text} label="Message body" />}
      </Section>
    </>
  );
}

export function MessagePanel({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useQuery(messageQueries.one(id));
  const status = query.data?.status;
  const Action = status === "rejected" ? VerifyButton : ReprocessButton;
  return (
    <DetailPanel
      title="Message"
      onClose={onClose}
      actions={status && status !== "pending" && <Action selection={{ ids: [id] }} />}
    >
      <QueryState query={query}>
        {(message) => (
          <>
            <Cause message={message} />
            <Facts message={message} />
            <Contents message={message} />
          </>
        )}
      </QueryState>
    </DetailPanel>
  );
}
