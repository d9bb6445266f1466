"use client";

import { BellOff, Building2 } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { DomainName } from "@/components/ui/domain-name";
import { PageHeader } from "@/components/ui/page";
import { formatInstant, localDay } from "@/components/ui/time-format";
import { useListHref } from "@/components/ui/use-list-href";
import { formatDay } from "@/lib/shared/text/format-day";
import { FOR_GOOD } from "@/lib/shared/model/domains";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { DomainActions } from "./domain-actions";
import { lastChance } from "./last-chance";
import { OpenAtProvider } from "./open-at-provider";
import { STATUS_LOOKS } from "./status";
import { domainsHref } from "./use-domains-url";

function Labels({ domain: { customer, tags } }: { domain: ApiDomainDetail }): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-1.5">
      {customer && (
        <Link
          href={domainsHref({ customer, view: "all" })}
          className="mr-1.5 flex min-h-6 items-center gap-1.5 rounded-sm wrap-anywhere hover:text-fg"
        >
          <Building2 role="img" aria-label="Customer" className="size-3.5" />
          {customer}
        </Link>
      )}
      {tags.map((tag) => (
        <Link key={tag} href={domainsHref({ tag, view: "all" })} className="flex h-6 items-center rounded-sm">
          <Badge className="hover:text-fg">{tag}</Badge>
        </Link>
      ))}
    </div>
  );
}

export function DomainHeader({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const canEdit = useCan("member");
  const listHref = useListHref("/domains");
  const { mutedUntil, move } = domain;
  const until = lastChance(domain.problems);
  const { label, tone } =
    move && !move.done ? { label: "Moving", tone: "accent" as const } : STATUS_LOOKS[domain.status];
  return (
    <PageHeader
      back={{ href: listHref, label: "Domains" }}
      title={
        <>
          <DomainName name={domain.name} />{" "}
          <span className="flex flex-wrap gap-1.5 py-1 tracking-normal">
            <Badge tone={tone}>{label}</Badge>
            {until && <Badge tone="danger">{until}</Badge>}
            {!domain.inPortfolio && <Badge>Not in the portfolio</Badge>}
            {mutedUntil === FOR_GOOD && <Badge icon={BellOff}>Muted</Badge>}
            {mutedUntil && mutedUntil !== FOR_GOOD && (
              <Badge icon={BellOff} title={formatInstant(mutedUntil)}>
                Muted until {formatDay(localDay(mutedUntil))}
              </Badge>
            )}
          </span>
        </>
      }
      description={<Labels domain={domain} />}
      actions={
        <>
          <OpenAtProvider url={domain.providerUrl} />
          {canEdit && <DomainActions domain={domain} />}
        </>
      }
    />
  );
}
