"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { FileInput, SearchX } from "lucide-react";
import Link from "next/link";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { DateRangeFilter, FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { Page, PageHeader } from "@/components/ui/page";
import { SelectionBar } from "@/components/ui/selection-bar";
import { SplitView } from "@/components/ui/split-view";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { dayBoundary } from "@/components/ui/time-format";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { useSelection } from "@/components/ui/use-selection";
import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { MESSAGE_STATUSES } from "@/lib/shared/model/messages";
import { ReprocessButton, VerifyButton } from "./message-actions";
import { MessagePanel } from "./message-panel";
import { SOURCE_LABELS, STATUS_LOOKS } from "./message-status";
import { MessageTable } from "./message-table";
import { messageQueries } from "./queries";
import { UploadDialog } from "./upload-dialog";

const PARAMS = {
  connectionId: parseAsString,
  status: parseAsStringLiteral(MESSAGE_STATUSES),
  source: parseAsStringLiteral(MESSAGE_SOURCES),
  uploadId: parseAsString,
  from: parseAsString,
  to: parseAsString,
  message: parseAsString,
};
const STATUS_OPTIONS = MESSAGE_STATUSES.map((value) => ({ value, label: STATUS_LOOKS[value].label }));
const SOURCE_OPTIONS = MESSAGE_SOURCES.map((value) => ({ value, label: SOURCE_LABELS[value] }));

function Empty({ onClear }: { onClear?: () => void }): ReactNode {
  if (onClear)
    return (
      <EmptyState icon={SearchX} title="No messages match" action={<Button onClick={onClear}>Clear filters</Button>}>
        Nothing that arrived fits these filters.
      </EmptyState>
    );
  return (
    <EmptyState
      icon={FileInput}
      title="Nothing has arrived yet"
      action={
        <Button asChild>
          <Link href="/connections">Go to connections</Link>
        </Button>
      }
    >
      Every webhook, poll result, email and upload is listed here, even one that Herald refuses or cannot read.
    </EmptyState>
  );
}

export function MessagesPage(): ReactNode {
  const [{ message: openId, ...url }, setUrl] = useQueryStates(PARAMS);
  const filter = {
    connectionId: url.connectionId ?? undefined,
    status: url.status ?? undefined,
    source: url.source ?? undefined,
    uploadId: url.uploadId ?? undefined,
    from: dayBoundary(url.from, "start"),
    to: dayBoundary(url.to, "end"),
  };
  const list = useInfiniteQuery(messageQueries.list(filter));
  const connections = useQuery(messageQueries.connections());
  const messages = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const selection = useSelection(messages.map(({ id }) => id));
  const chosen = new Set(messages.filter(({ id }) => selection.has(id)).map(({ status }) => status));
  const canAct = useCan("member");
  const open = (message: string | null): void => void setUrl({ message });
  const clear = Object.values(url).some(Boolean) ? () => void setUrl(null) : undefined;

  function step(by: number): void {
    const next = messages[messages.findIndex(({ id }) => id === openId) + by];
    if (!next) return;
    open(next.id);
    document.getElementById(next.id)?.scrollIntoView({ block: "nearest" });
  }
  useHotkeys({ j: () => step(1), k: () => step(-1), x: () => canAct && openId && selection.toggle(openId) });

  return (
    <SplitView
      detailLabel="Message"
      onClose={() => open(null)}
      detail={openId && <MessagePanel id={openId} onClose={() => open(null)} />}
    >
      <Page>
        <PageHeader
          title="Messages"
          description="Everything that arrived, and the events that Herald read from it."
          actions={<UploadDialog />}
        />
        <div className="flex flex-wrap items-start justify-between gap-2">
          <FilterBar onClear={clear}>
            <FilterSelect
              label="Status"
              value={url.status}
              options={STATUS_OPTIONS}
              onValueChange={(status) => void setUrl({ status })}
            />
            <FilterSelect
              label="Connection"
              value={url.connectionId}
              options={connections.data ?? []}
              onValueChange={(connectionId) => void setUrl({ connectionId })}
            />
            <FilterSelect
              label="Arrived by"
              value={url.source}
              options={SOURCE_OPTIONS}
              onValueChange={(source) => void setUrl({ source })}
            />
            <DateRangeFilter label="Received" value={url} onValueChange={({ from, to }) => void setUrl({ from, to })} />
            {url.uploadId && (
              <FilterChip label="From" value="one upload" onRemove={() => void setUrl({ uploadId: null })} />
            )}
          </FilterBar>
          {clear && messages.length > 0 && url.status === "rejected" && (
            <VerifyButton selection={{ filter }} label="Verify all again" />
          )}
          {clear && messages.length > 0 && url.status !== "rejected" && url.status !== "pending" && (
            <ReprocessButton selection={{ filter }} label="Reprocess all" />
          )}
        </div>
        <QueryState query={list}>
          {() =>
            messages.length === 0 ? (
              <Empty onClear={clear} />
            ) : (
              <MessageTable
                messages={messages}
                openId={openId}
                onOpen={open}
                selection={canAct ? selection : undefined}
              />
            )
          }
        </QueryState>
        <LoadMore query={list} />
        {selection.ids.length > 0 && (
          <SelectionBar label={`${selection.ids.length} selected`} onClear={selection.clear}>
            {(chosen.has("processed") || chosen.has("unreadable")) && (
              <ReprocessButton selection={{ ids: selection.ids }} onDone={selection.clear} />
            )}
            {chosen.has("rejected") && <VerifyButton selection={{ ids: selection.ids }} onDone={selection.clear} />}
          </SelectionBar>
        )}
      </Page>
    </SplitView>
  );
}
