"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { SeverityIcon } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/page";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { connectionQueries, type ProviderDescription } from "./queries";

export function LatestEvents({
  connectionId,
  provider,
}: {
  connectionId: string;
  provider: ProviderDescription;
}): ReactNode {
  const events = useQuery(connectionQueries.latestEvents(connectionId));
  const all = `/inbox?view=all&connectionId=${connectionId}`;
  const actions = (
    <>
      <Button size="sm" variant="ghost" asChild>
        <Link href={`/messages?connectionId=${connectionId}`}>Raw messages</Link>
      </Button>
      <Button size="sm" asChild>
        <Link href={all}>All events</Link>
      </Button>
    </>
  );
  return (
    <Section title="Latest events" actions={actions}>
      <Card flush>
        <QueryState query={events} loading={<SkeletonRows rows={3} className="px-4" />}>
          {(rows) =>
            rows.length === 0 ? (
              <p className="p-4 text-muted">
                None from {provider.name} yet. They appear here as they arrive.
                {provider.panel && (
                  <>
                    {" "}
                    It sends only the types that are turned on in its own panel:{" "}
                    <Link href={`/notifications?connection=${connectionId}`} className="link">
                      see which to turn on
                    </Link>
                    .
                  </>
                )}
              </p>
            ) : (
              <ul className="divide-y">
                {rows.map(({ id, severity, summary, occurredAt }) => (
                  <li key={id}>
                    <Link
                      href={`${all}&event=${id}`}
                      className="flex h-10 items-center gap-2.5 px-4 -outline-offset-2 hover:bg-subtle"
                    >
                      <SeverityIcon severity={severity} />
                      <span className="min-w-0 flex-1 truncate">{summary}</span>
                      <RelativeTime value={occurredAt} className="text-xs text-muted" />
                    </Link>
                  </li>
                ))}
              </ul>
            )
          }
        </QueryState>
      </Card>
    </Section>
  );
}
