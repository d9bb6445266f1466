import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Checkbox } from "@/components/ui/input";
import { ProviderMark } from "@/components/ui/provider-mark";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { Selection } from "@/components/ui/use-selection";
import { headlineOf, SOURCE_LABELS, StatusBadge } from "./message-status";
import type { Message } from "./queries";

interface MessageTableProps {
  messages: Message[];
  openId: string | null;
  onOpen: (id: string) => void;
  /** Left out for people who cannot act on messages. */
  selection?: Selection;
}

function Outcome({ message }: { message: Message }): ReactNode {
  const repeat = message.status === "processed" && message.newCount === 0;
  return repeat ? <Badge>Duplicate</Badge> : <StatusBadge status={message.status} />;
}

export function MessageTable({ messages, openId, onOpen, selection }: MessageTableProps): ReactNode {
  return (
    <Table label="Messages">
      <THead>
        {selection && (
          <Th>
            <Checkbox
              aria-label="Select all listed messages"
              checked={selection.all}
              onCheckedChange={selection.toggleAll}
            />
          </Th>
        )}
        <Th>Message</Th>
        <Th hideBelow="sm">Status</Th>
        <Th hideBelow="lg">Connection</Th>
        <Th hideBelow="md">Arrived by</Th>
        <Th hideBelow="sm" align="right">
          Received
        </Th>
      </THead>
      <TBody>
        {messages.map((message) => (
          <Tr key={message.id} selected={message.id === openId} onClick={() => onOpen(message.id)}>
            {selection && (
              <Td onClick={(event) => event.stopPropagation()}>
                <Checkbox
                  aria-label={`Select: ${headlineOf(message)}`}
                  checked={selection.has(message.id)}
                  onClick={(event) => selection.toggle(message.id, event.shiftKey)}
                />
              </Td>
            )}
            <Td grow>
              <button
                type="button"
                id={message.id}
                className="flex min-h-6 max-w-full scroll-my-16 items-center gap-2.5 text-left"
              >
                <ProviderMark provider={message.provider} size="sm" />
                <span className="truncate">{headlineOf(message)}</span>
              </button>
              <span className="mt-0.5 mb-1 flex items-center gap-2 text-xs text-muted @lg:hidden">
                <Outcome message={message} />
                <RelativeTime value={message.receivedAt} />
              </span>
            </Td>
            <Td hideBelow="sm">
              <Outcome message={message} />
            </Td>
            <Td hideBelow="lg" className="max-w-48 truncate text-muted">
              {message.connectionName}
            </Td>
            <Td hideBelow="md" className="text-muted">
              {SOURCE_LABELS[message.source]}
            </Td>
            <Td hideBelow="sm" align="right" className="text-muted">
              <RelativeTime value={message.receivedAt} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
