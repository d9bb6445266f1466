"use client";

import { useQuery } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { ProblemList } from "@/components/problems/problem-list";
import { problemQueries } from "@/components/problems/queries";
import { RegistryCard } from "@/components/registry/registry-card";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DomainName, unicodeName } from "@/components/ui/domain-name";
import { statusOf } from "@/components/ui/errors";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { useListHref } from "@/components/ui/use-list-href";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { plural } from "@/lib/shared/text/strings";
import { DomainHeader } from "./domain-header";
import { DomainValueCards, placeName } from "./domain-values";
import { WithEventPanel } from "./event-link";
import { LifecycleBar } from "./lifecycle-bar";
import { domainQueries } from "./queries";
import { Timeline } from "./timeline";
import { domainsHref } from "./use-domains-url";

function Dismissed({ name }: { name: string }): ReactNode {
  const count = useQuery(problemQueries.counts({ domain: name })).data?.dismissed;
  if (!count) return null;
  return (
    <Link href={`/problems?state=dismissed&domain=${encodeURIComponent(name)}`} className="w-fit link">
      {plural(count, "dismissed problem")}
    </Link>
  );
}

/** What each source says, the current one first. An entry that is only a name has nothing to add to the registry. */
function Sources({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const registry = domain.holdings.find(({ rank }) => rank === "registry");
  const holdings = domain.holdings.filter(
    (one) => one !== registry && (one.current || one.rank !== "file" || Object.keys(one.setBy).length > 0),
  );
  const record = (registry ?? domain.registryCheck) && <RegistryCard domain={domain} />;
  return (
    <>
      {registry?.current && record}
      <DomainValueCards domain={{ ...domain, holdings }} />
      {!registry?.current && record}
    </>
  );
}

function Body({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const { move, problems } = domain;
  return (
    <div className="grid grid-cols-1 items-start gap-x-8 gap-y-5 @4xl:grid-cols-[minmax(0,1fr)_21rem] @4xl:grid-rows-[auto_1fr]">
      <div className="flex flex-col gap-4 empty:hidden">
        {move && (
          <Callout
            tone="accent"
            title={`${move.done ? "Moved" : "Moving"} from ${placeName(move.from)} to ${placeName(move.to)}`}
          >
            Both connections are yours, so the domain stays in your portfolio.
          </Callout>
        )}
        {problems.length > 0 && <ProblemList problems={problems} />}
        <Dismissed name={domain.name} />
        <LifecycleBar domain={domain} />
      </div>
      <div className="flex flex-col gap-4 @4xl:col-start-2 @4xl:row-span-2 @4xl:row-start-1">
        <Sources domain={domain} />
      </div>
      <Timeline domain={domain} />
    </div>
  );
}

function Unknown({ name }: { name: string }): ReactNode {
  return (
    <EmptyState
      icon={SearchX}
      title="Domain not found"
      action={
        <Button asChild>
          <Link
            href={domainsHref({
              q: unicodeName(name)
                .replace(/^www\./, "")
                .split(".")[0],
              view: "all",
            })}
          >
            Look for similar names
          </Link>
        </Button>
      }
    >
      No event, sync or import in this workspace mentions it.
    </EmptyState>
  );
}

export function DomainPage({ name }: { name: string }): ReactNode {
  const query = useQuery(domainQueries.one(name));
  const listHref = useListHref("/domains");
  const unknown = statusOf(query.error) === 404;
  return (
    <WithEventPanel>
      <Page className="@container">
        {query.data && !unknown ? (
          <DomainHeader domain={query.data} />
        ) : (
          <PageHeader back={{ href: listHref, label: "Domains" }} title={<DomainName name={name} />} />
        )}
        {unknown ? (
          <Unknown name={name} />
        ) : (
          <QueryState query={query}>{(domain) => <Body domain={domain} />}</QueryState>
        )}
      </Page>
    </WithEventPanel>
  );
}
