"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { HealthBadge } from "@/components/connections/health-badge";
import { connectionQueries } from "@/components/connections/queries";
import { EventRow } from "@/components/events/event-row";
import { eventQueries, NEEDS_ATTENTION, WAITING } from "@/components/events/queries";
import { Countdown } from "@/components/problems/countdown";
import { problemHref } from "@/components/problems/links";
import { problemQueries } from "@/components/problems/queries";
import { SeverityIcon } from "@/components/ui/badge";
import { DomainName } from "@/components/ui/domain-name";
import { ProviderMark } from "@/components/ui/provider-mark";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { Panel, PANEL_ROW } from "./panel";

const PROBLEMS_SHOWN = 7;
const CONNECTIONS_SHOWN = 7;
const EVENTS_SHOWN = 5;
const LOADING = <SkeletonRows rows={5} className="px-4" />;

function Rows({ empty, children }: { empty: string; children: ReactNode[] }): ReactNode {
  if (children.length === 0) return <p className="m-auto px-4 py-10 text-center text-muted">{empty}</p>;
  return <ul className="divide-y">{children}</ul>;
}

export function ProblemsPanel({ open, className }: { open: number; className?: string }): ReactNode {
  const query = useInfiniteQuery(problemQueries.list({ limit: PROBLEMS_SHOWN }));
  const label = open > PROBLEMS_SHOWN ? `All ${open.toLocaleString("en")}` : "Problems";
  return (
    <Panel title="Problems by deadline" link={{ href: "/problems", label }} className={className}>
      <QueryState query={query} loading={LOADING}>
        {({ pages }) => (
          <Rows empty="No problem is open.">
            {(pages[0]?.data ?? []).map((problem) => (
              <li key={problem.id} className="@container">
                <Link href={problemHref(problem.id)} prefetch={false} className={PANEL_ROW}>
                  <SeverityIcon severity={problem.severity} />
                  <span className="grid min-w-0 flex-1 gap-x-3 *:truncate @lg:grid-cols-2">
                    <DomainName name={problem.domain} className="font-medium" />{" "}
                    <span className="text-muted">{problem.title}</span>
                  </span>
                  <span className="flex justify-end @lg:w-36">
                    <Countdown problem={problem} />
                  </span>
                </Link>
              </li>
            ))}
          </Rows>
        )}
      </QueryState>
    </Panel>
  );
}

const WORST_FIRST = ["failing", "delayed", "paused", "waiting", "healthy"];

export function ConnectionsPanel(): ReactNode {
  const query = useQuery(connectionQueries.list());
  const count = query.data?.data.length ?? 0;
  return (
    <Panel
      title="Connections"
      link={{ href: "/connections", label: count > CONNECTIONS_SHOWN ? `All ${count}` : "Details" }}
    >
      <QueryState query={query} loading={LOADING}>
        {({ data }) => (
          <Rows empty="No provider is connected.">
            {data
              .toSorted((a, b) => WORST_FIRST.indexOf(a.health.status) - WORST_FIRST.indexOf(b.health.status))
              .slice(0, CONNECTIONS_SHOWN)
              .map(({ id, name, provider, health }) => (
                <li key={id}>
                  <Link href={`/connections/${id}`} prefetch={false} className={PANEL_ROW}>
                    <ProviderMark provider={provider} size="md" />
                    <span className="min-w-0 flex-1 *:block *:truncate">
                      <span className="font-medium">{name}</span>
                      <span className="text-xs text-faint">
                        {health.cause ?? (
                          <>
                            Last event: <RelativeTime value={health.lastEventAt} fallback="none yet" />
                          </>
                        )}
                      </span>
                    </span>
                    <HealthBadge health={health} />
                  </Link>
                </li>
              ))}
          </Rows>
        )}
      </QueryState>
    </Panel>
  );
}

export function WaitingPanel(): ReactNode {
  const query = useInfiniteQuery(eventQueries.list({ ...WAITING, ...NEEDS_ATTENTION }));
  return (
    <Panel title="Latest warnings and critical events" link={{ href: "/inbox", label: "Inbox" }}>
      <QueryState query={query} loading={LOADING}>
        {({ pages }) => (
          <Rows empty="None is waiting to be acknowledged.">
            {(pages[0]?.data ?? []).slice(0, EVENTS_SHOWN).map((event) => (
              <EventRow key={event.id} event={event} />
            ))}
          </Rows>
        )}
      </QueryState>
    </Panel>
  );
}
