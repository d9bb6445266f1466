"use client";

import { useQueries, useQueryClient } from "@tanstack/react-query";
import { ArrowUp, CheckCheck } from "lucide-react";
import { useState, type ReactNode } from "react";
import { countLabel, eventQueries } from "@/components/events/queries";
import { useAcknowledge } from "@/components/events/use-acknowledge";
import { Button } from "@/components/ui/button";
import { EmptyState, SkeletonRows } from "@/components/ui/states";
import { toastError } from "@/components/ui/toast";
import type { Reply } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { InboxEmpty } from "./inbox-empty";
import { InboxGroup } from "./inbox-group";
import type { Group, GroupId } from "./use-inbox-events";
import type { InboxUrl } from "./use-inbox-url";
import type { SteadyRows } from "./use-steady-rows";
import type { Triage } from "./use-triage";

type Count = Reply<"GET /api/v1/events/counts">;

const TITLES: Record<GroupId, string> = {
  all: "Events",
  unacknowledged: "Unacknowledged",
  attention: "Needs attention",
  resolved: "Already resolved",
  routine: "Routine",
  acknowledged: "Acknowledged",
};

/** It floats over the list's heading, so that it moves no row either. */
function Arrivals({ rows: { arrived, release } }: { rows: SteadyRows }): ReactNode {
  const critical = arrived.filter(({ severity }) => severity === "critical").length;
  return (
    <div role="status" className="sticky top-12 z-20 flex h-0 justify-center lg:top-0">
      {arrived.length > 0 && (
        <Button size="sm" variant="primary" icon={ArrowUp} onClick={release} className="mt-1 rounded-full">
          {plural(arrived.length, "new event")}
          {critical > 0 && `, ${critical} critical`}
        </Button>
      )}
    </div>
  );
}

/** Acknowledges the events that were counted, and none that arrived since. */
function AcknowledgeGroup({
  group: { id, filter, events },
  count,
  onDone,
}: {
  group: Group;
  count?: Count;
  onDone: () => void;
}): ReactNode {
  const { acknowledge } = useAcknowledge();
  const client = useQueryClient();
  const [busy, setBusy] = useState(false);
  async function run(): Promise<void> {
    setBusy(true);
    if (filter)
      await import("@/components/events/acknowledge-filter")
        .then(({ acknowledgeFilter }) => acknowledgeFilter(client, { filter, upTo: count?.position }))
        .catch((error: unknown) => toastError(error, "Could not acknowledge"));
    else await acknowledge({ ids: events.map((event) => event.id) });
    setBusy(false);
    onDone();
  }
  return (
    <Button
      size="sm"
      variant="ghost"
      icon={CheckCheck}
      loading={busy}
      disabled={filter && !count}
      onClick={() => void run()}
      className="-mr-1.5"
    >
      <span>
        Acknowledge<span className="max-sm:sr-only"> {id}</span>
      </span>
    </Button>
  );
}

export function InboxList({ rows, url, triage }: { rows: SteadyRows; url: InboxUrl; triage: Triage }): ReactNode {
  const { groups } = rows;
  const counts = useQueries({
    queries: groups.map(({ id, filter }) => ({
      ...eventQueries.count(filter ?? url.filter, id === "acknowledged" ? 1 : undefined),
      enabled: filter !== undefined,
    })),
  });
  const resolved =
    groups.find(({ id }) => id === "resolved")?.events.filter((event) => !event.acknowledgedAt).length ?? 0;

  function countText({ id }: Group, count: Count | undefined): string | undefined {
    if (id === "resolved") return resolved.toLocaleString("en");
    if (!count || id === "acknowledged") return undefined;
    // The server counts by severity, which includes the resolved ones.
    return countLabel(id === "attention" ? { ...count, count: Math.max(0, count.count - resolved) } : count);
  }

  const shown = groups
    .map((group, index) => ({ group, query: counts[index] }))
    .filter(
      ({ group: { events, fold, list }, query }) =>
        events.length > 0 || (fold ? query?.data?.count || query?.error : list?.hasNextPage),
    );
  if (shown.length === 0 && counts.some(({ isLoading }) => isLoading))
    return <SkeletonRows rows={12} className="border-t gutter" />;
  if (shown.length === 0) return <InboxEmpty url={url} />;

  function calmTitle(): string {
    if (rows.arrived.some(({ severity }) => severity !== "info")) return "Something new needs attention";
    return shown.every(({ group }) => group.id === "acknowledged") ? "All caught up" : "Nothing needs attention";
  }

  const isCalm = shown[0]?.group !== groups[0];
  return (
    <div {...rows.handlers}>
      <Arrivals rows={rows} />
      {isCalm && !url.filtered && (
        <EmptyState icon={CheckCheck} title={calmTitle()} className="border-t py-8">
          Warnings and critical events appear here as they happen.
        </EmptyState>
      )}
      {shown.map(({ group, query }) => (
        <InboxGroup
          key={group.id}
          group={group}
          title={group.id === "all" && url.filtered ? "Matching events" : TITLES[group.id]}
          count={countText(group, query?.data)}
          action={
            (group.id === "routine" || group.id === "resolved") && (
              <AcknowledgeGroup group={group} count={query?.data} onDone={rows.release} />
            )
          }
          url={url}
          triage={triage}
        />
      ))}
    </div>
  );
}
