"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import type { ApiReplay } from "@/lib/delivery/replay/schemas";
import { replayQueries } from "./queries";
import { ReplayProgress } from "./replay-progress";

function ReplayList({
  label,
  replays,
  children,
}: {
  label: string;
  replays: ApiReplay[];
  children?: ReactNode;
}): ReactNode {
  return (
    <ul aria-label={label} className="divide-y rounded-lg border *:px-4 *:py-3">
      {replays.map((replay) => (
        <li key={replay.id}>
          <ReplayProgress replay={replay} />
        </li>
      ))}
      {children}
    </ul>
  );
}

/** Nothing while none runs. */
export function RunningReplays({ destinationId }: { destinationId?: string }): ReactNode {
  const { data: page } = useQuery(replayQueries.running(destinationId));
  if (!page?.data.length) return null;
  return (
    <ReplayList label="Running replays" replays={page.data}>
      {page.nextCursor && (
        <li>
          <Link href="/deliveries?tab=replays" className="text-accent-text hover:underline">
            More are running
          </Link>
        </li>
      )}
    </ReplayList>
  );
}

export function ReplayHistory(): ReactNode {
  const list = useInfiniteQuery(replayQueries.list());
  const replays = list.data?.pages.flatMap(({ data }) => data) ?? [];
  return (
    <QueryState query={list}>
      {() =>
        replays.length === 0 ? (
          <EmptyState icon={RotateCw} title="Nothing has been replayed">
            Events can be sent again from the inbox, by time range, or with Recover on a destination that missed some.
          </EmptyState>
        ) : (
          <>
            <ReplayList label="Replays" replays={replays} />
            <LoadMore query={list} />
          </>
        )
      }
    </QueryState>
  );
}
