"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Globe, SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { PortfolioActions } from "@/components/portfolio/portfolio-actions";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, LoadMore, QueryState, SkeletonRows } from "@/components/ui/states";
import { Segmented } from "@/components/ui/segmented";
import { useRememberList } from "@/components/ui/use-list-href";
import { useSelection } from "@/components/ui/use-selection";
import { plural } from "@/lib/shared/text/strings";
import { BulkLabels } from "./bulk-labels";
import { DomainFilters } from "./domain-filters";
import { DomainTable } from "./domain-table";
import { domainQueries } from "./queries";
import { type DomainsUrl, useDomainsUrl } from "./use-domains-url";

function Empty({ url, elsewhere }: { url: DomainsUrl; elsewhere: number }): ReactNode {
  const canConnect = useCan("admin");
  if (url.clear) {
    const other = url.view === "portfolio" ? "former" : "current";
    return (
      <EmptyState
        icon={SearchX}
        title="No domains match"
        action={
          <>
            {elsewhere > 0 && (
              <Button variant="primary" onClick={() => url.set({ view: "all" })}>
                Show {plural(elsewhere, `${other} domain`)}
              </Button>
            )}
            <Button onClick={url.clear}>Clear filters</Button>
          </>
        }
      />
    );
  }
  if (url.view === "outside") {
    return (
      <EmptyState icon={Globe} title="No former domains">
        Domains that were transferred away, deleted or removed, and orders that failed, are listed here.
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={Globe}
      title="No domains yet"
      action={
        canConnect && (
          <Button asChild variant="primary">
            <Link href="/connections/new">Connect a provider</Link>
          </Button>
        )
      }
    >
      Domains appear here after their first event or a sync with their provider. You can also add or import them.
    </EmptyState>
  );
}

export function DomainsPage(): ReactNode {
  useRememberList();
  const url = useDomainsUrl();
  const filter = url.filterIn(url.view);
  const sort = url.sort === "name" ? "unicodeName" : url.sort;
  const list = useInfiniteQuery(domainQueries.list({ ...filter, sort, order: url.order }));
  const portfolio = useQuery(domainQueries.count(url.filterIn("portfolio"))).data;
  const outside = useQuery(domainQueries.count(url.filterIn("outside"))).data;
  const counts = {
    portfolio,
    outside,
    all: portfolio === undefined || outside === undefined ? undefined : portfolio + outside,
  };
  const domains = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const selection = useSelection(domains.map(({ name }) => name));
  const canEdit = useCan("member");

  return (
    <Page width="full" className="gap-4">
      <PageHeader title="Domains" actions={<PortfolioActions filter={filter} />} />
      <Segmented
        label="View"
        value={url.view}
        onValueChange={(view) => url.set({ view })}
        options={[
          { value: "portfolio", label: "Current", count: counts.portfolio },
          { value: "outside", label: "Former", count: counts.outside },
          { value: "all", label: "All", count: counts.all },
        ]}
      />
      <DomainFilters url={url} />
      <div
        aria-busy={list.isPlaceholderData}
        className={cn("transition-opacity", list.isPlaceholderData && "opacity-60 delay-200")}
      >
        <QueryState query={list} loading={<SkeletonRows rows={12} />}>
          {() =>
            domains.length > 0 ? (
              <DomainTable domains={domains} url={url} selection={canEdit ? selection : undefined} />
            ) : (
              <Empty url={url} elsewhere={counts.all ?? 0} />
            )
          }
        </QueryState>
        <LoadMore query={list} />
      </div>
      {selection.ids.length > 0 && (
        // Keyed, so that "all that match" never carries over to another filter.
        <BulkLabels
          key={JSON.stringify(filter)}
          domains={domains}
          selection={selection}
          filter={filter}
          total={counts[url.view] ?? 0}
        />
      )}
    </Page>
  );
}
