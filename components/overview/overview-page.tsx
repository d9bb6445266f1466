"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { BalancesPanel } from "@/components/balance/balances-panel";
import { FailingDestinations } from "@/components/destinations/failing";
import { useMe } from "@/components/session/me";
import { Card, Page, PageHeader } from "@/components/ui/page";
import { QueryState, Skeleton } from "@/components/ui/states";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { EventsChart, ExpiriesChart } from "./charts";
import { Checklist } from "./checklist";
import { DoubtsPanel } from "./doubts";
import { ConnectionsPanel, ProblemsPanel, WaitingPanel } from "./lists";
import { overviewQueries } from "./queries";
import { RebuildProgress, StandingBar } from "./standing-bar";
import { Verdict } from "./verdict";

const LOADING = (
  <div role="status" aria-label="Loading" className="flex flex-col gap-4">
    <Skeleton className="h-31 rounded-lg" />
    <Skeleton className="h-82 rounded-lg" />
  </div>
);

/** Rendered only once its data is in, and so never on the server. */
function Dashboard({ overview }: { overview: Overview }): ReactNode {
  const hiddenKey = `herald-checklist-hidden-${useMe().workspace.id}`;
  const [hidden, setHidden] = useState(() => localStorage.getItem(hiddenKey) !== null);

  function hide(): void {
    localStorage.setItem(hiddenKey, "true");
    setHidden(true);
  }

  return (
    <>
      <Card flush>
        <Verdict overview={overview} />
        <StandingBar overview={overview} />
        {overview.rebuild && <RebuildProgress {...overview.rebuild} />}
      </Card>
      {!hidden && <Checklist setup={overview.setup} onHide={hide} />}
      <div className="grid gap-4 @3xl:grid-cols-3">
        <ProblemsPanel open={overview.problems.open} className="@3xl:col-span-2" />
        <ConnectionsPanel />
      </div>
      <BalancesPanel />
      <DoubtsPanel standing={overview.standing} />
      <div className="grid gap-4 @3xl:grid-cols-2">
        <ExpiriesChart months={overview.dueByMonth} />
        <EventsChart days={overview.eventsByDay} />
      </div>
      <WaitingPanel />
    </>
  );
}

export function OverviewPage(): ReactNode {
  const query = useQuery(overviewQueries.figures());
  return (
    <Page className="@container gap-4">
      <PageHeader title="Overview" />
      <FailingDestinations />
      <QueryState query={query} loading={LOADING}>
        {(overview) =>
          overview.setup.event || overview.portfolio > 0 ? (
            <Dashboard overview={overview} />
          ) : (
            <>
              <Checklist setup={overview.setup} />
              {overview.setup.connection && <ConnectionsPanel />}
            </>
          )
        }
      </QueryState>
    </Page>
  );
}
