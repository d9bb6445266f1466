"use client";

import { AlarmClock, BellOff } from "lucide-react";
import { useRouter } from "next/navigation";
import type { MouseEvent, ReactNode } from "react";
import { Badge, SEVERITY_LOOKS } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { DomainName, domainHref } from "@/components/ui/domain-name";
import { Checkbox } from "@/components/ui/input";
import { ProviderMark } from "@/components/ui/provider-mark";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import { TONE_TEXT } from "@/components/ui/tones";
import type { Selection } from "@/components/ui/use-selection";
import type { ApiDomain } from "@/lib/core/domains/schemas";
import { lastChance } from "./last-chance";
import { Status } from "./status";
import type { DomainsUrl, Sort } from "./use-domains-url";

const TAGS_SHOWN = 2;
const SNOOZED = { label: "Snoozed problem", tone: "neutral", icon: AlarmClock } as const;

/** The most urgent open problem. A snoozed one shows in grey, when none is open. */
function ProblemMark({ problems }: Pick<ApiDomain, "problems">): ReactNode {
  const worst = problems.find(({ state }) => state === "open") ?? problems[0];
  if (!worst) return null;
  const snoozed = worst.state === "snoozed";
  const { label, tone, icon: Icon } = snoozed ? SNOOZED : SEVERITY_LOOKS[worst.severity];
  return (
    <>
      <Icon role="img" aria-label={label} className={cn("@4xl:hidden", TONE_TEXT[tone])} />
      <Badge tone={tone} icon={Icon} className="@max-4xl:hidden">
        {snoozed && "Snoozed: "}
        {worst.title}
        {problems.length > 1 && ` +${problems.length - 1}`}
      </Badge>
    </>
  );
}

function Name({ domain: { name, tags, mutedUntil, problems } }: { domain: ApiDomain }): ReactNode {
  return (
    <div className="flex items-center gap-2">
      <DomainName name={name} link className="min-w-0 truncate leading-6" />
      {mutedUntil && <BellOff role="img" aria-label="Muted" className="size-3.5 text-faint" />}
      <ProblemMark problems={problems} />
      {tags.length > 0 && (
        <span title={tags.join(", ")} className="flex min-w-0 shrink-100 gap-1 overflow-hidden @max-2xl:hidden">
          {tags.slice(0, TAGS_SHOWN).map((tag) => (
            <Badge key={tag}>{tag}</Badge>
          ))}
          {tags.length > TAGS_SHOWN && <Badge>+{tags.length - TAGS_SHOWN}</Badge>}
        </span>
      )}
    </div>
  );
}

function Expiry({ domain: { expiresOn, renewBy, deadline, problems } }: { domain: ApiDomain }): ReactNode {
  const until = lastChance(problems);
  return (
    <>
      <CalendarDate value={expiresOn} relative className="@max-2xl:*:hidden" />
      {until && <div className="text-xs font-medium text-danger @max-md:whitespace-normal">{until}</div>}
      {!until && renewBy && deadline !== expiresOn && (
        <div className="text-xs text-muted">
          Renew by <CalendarDate value={renewBy} />
        </div>
      )}
    </>
  );
}

export function DomainTable({
  domains,
  url,
  selection,
}: {
  domains: ApiDomain[];
  url: DomainsUrl;
  selection?: Selection;
}): ReactNode {
  const router = useRouter();
  const anyCustomer = domains.some(({ customer }) => customer);

  function sorting(sort: Sort): { sort?: "asc" | "desc"; onSort: () => void } {
    return { sort: url.sort === sort ? url.order : undefined, onSort: () => url.sortBy(sort) };
  }

  function open({ target }: MouseEvent, name: string): void {
    if (target instanceof Element && target.closest("a, [data-select]")) return;
    if (getSelection()?.isCollapsed !== false) router.push(domainHref(name));
  }

  return (
    <Table label="Domains">
      <THead>
        {selection && (
          <Th className="pr-0">
            <Checkbox aria-label="Select all shown" checked={selection.all} onCheckedChange={selection.toggleAll} />
          </Th>
        )}
        <Th {...sorting("name")}>Domain</Th>
        {anyCustomer && <Th hideBelow="lg">Customer</Th>}
        <Th hideBelow="sm">Status</Th>
        <Th {...sorting("deadline")}>Expires</Th>
        <Th hideBelow="lg">Auto-renew</Th>
        <Th hideBelow="md">Provider</Th>
        <Th hideBelow="lg" align="right" {...sorting("lastEventAt")}>
          Last event
        </Th>
      </THead>
      <TBody>
        {domains.map((domain) => (
          <Tr key={domain.name} selected={selection?.has(domain.name)} onClick={(click) => open(click, domain.name)}>
            {selection && (
              <Td data-select className="pr-0">
                <Checkbox
                  aria-label={`Select ${domain.unicodeName}`}
                  checked={selection.has(domain.name)}
                  onClick={(click) => selection.toggle(domain.name, click.shiftKey)}
                />
              </Td>
            )}
            <Td grow>
              <Name domain={domain} />
            </Td>
            {anyCustomer && (
              <Td hideBelow="lg" className="max-w-36 truncate text-muted">
                {domain.customer}
              </Td>
            )}
            <Td hideBelow="sm">
              <Status status={domain.status} />
            </Td>
            <Td className="tabular-nums">
              <Expiry domain={domain} />
            </Td>
            <Td hideBelow="lg" className="text-muted">
              {domain.autoRenew === null ? "—" : domain.autoRenew ? "On" : "Off"}
            </Td>
            <Td hideBelow="md" className="text-muted">
              {domain.provider && <ProviderMark provider={domain.provider} withName />}
            </Td>
            <Td hideBelow="lg" align="right" className="text-muted">
              <RelativeTime value={Date.parse(domain.lastEventAt) > 0 ? domain.lastEventAt : null} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
