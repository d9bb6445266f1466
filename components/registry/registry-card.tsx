"use client";

import { Landmark } from "lucide-react";
import type { ReactNode } from "react";
import { EventLink } from "@/components/domains/event-link";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { Card } from "@/components/ui/page";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import { TONE_TEXT } from "@/components/ui/tones";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { formatDay } from "@/lib/shared/text/format-day";
import { describeStatuses } from "./statuses";

type Holding = ApiDomainDetail["holdings"][number];

function Row({ label, eventId, children }: { label: string; eventId?: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex *:py-1">
      <dt className="w-25 shrink-0 text-muted">{label}</dt>
      <dd className="min-w-0 flex-1 wrap-anywhere *:-my-1 *:block *:px-2 *:py-1">
        {eventId && children ? (
          <EventLink id={eventId} title="Open the event that set this" className="rounded-md hover:bg-hover">
            {children}
          </EventLink>
        ) : (
          <span className={cn(!children && "text-faint")}>{children || "This registry does not publish it"}</span>
        )}
      </dd>
    </div>
  );
}

function Note({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  return <p className={cn("border-t px-4 py-2 wrap-anywhere text-muted", className)}>{children}</p>;
}

function Published({
  record,
  holding,
}: {
  record: NonNullable<ApiDomainDetail["registry"]>;
  holding?: Holding;
}): ReactNode {
  const { registrar, registrarIanaId, expiresOn, statuses, nameservers } = record;
  // The holding keeps the old date for as long as the added year is in doubt.
  const lapsedOn = expiresOn && holding?.expiresOn && holding.expiresOn < expiresOn ? holding.expiresOn : undefined;
  return (
    <>
      <dl className="flex flex-col gap-0.5 py-2 pr-2 pl-4">
        <Row label="Registrar">
          {registrar && (
            <>
              {registrar}
              {registrarIanaId && <span className="whitespace-nowrap text-faint"> · IANA {registrarIanaId}</span>}
            </>
          )}
        </Row>
        <Row label="Expires" eventId={holding?.setBy.expiresOn}>
          {expiresOn && <CalendarDate value={lapsedOn ?? expiresOn} relative />}
        </Row>
        {holding?.registeredOn && (
          <Row label="Registered" eventId={holding.setBy.registeredOn}>
            <CalendarDate value={holding.registeredOn} />
          </Row>
        )}
        <Row label="Status">
          {statuses &&
            describeStatuses(statuses).map(({ text, tone }) => (
              <span key={text} title={statuses.join(", ")} className={cn("block", tone && TONE_TEXT[tone])}>
                {text}
              </span>
            ))}
        </Row>
        <Row label="Name servers" eventId={holding?.setBy.nameservers}>
          {nameservers?.map((host) => (
            <span key={host} className="block">
              {host}
            </span>
          )) ?? "None listed"}
        </Row>
      </dl>
      {lapsedOn && expiresOn && (
        <Note>
          The registry now shows {formatDay(expiresOn)}. Many registries add a year at expiry and take it back if nobody
          pays, so Herald does not count it as a renewal yet.
        </Note>
      )}
    </>
  );
}

/** How the last try went, unless it simply found the record. */
function lastTry({ registry, registryCheck: check, inPortfolio }: ApiDomainDetail): ReactNode {
  if (!check)
    return `${inPortfolio ? "Registry checks are off" : "Only current domains are checked"}. The timeline has what earlier checks found.`;
  switch (check.outcome) {
    case "waiting":
      return "Waiting for its turn to be checked.";
    case "no_server":
      return "This registry does not publish a record that Herald can read.";
    case "not_found":
      return registry
        ? "The registry no longer has a record of this name. This is the last one that it showed."
        : "The registry has no record of this name. Check the spelling: it may not be registered.";
    case "failed":
      return (
        <>
          The last check failed <RelativeTime value={check.triedAt} />. {check.error} Herald will try again.
        </>
      );
    default:
      return undefined;
  }
}

/** The domain's public record, and how its check stands. */
export function RegistryCard({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const { registry, registryCheck } = domain;
  const holding = domain.holdings.find(({ rank }) => rank === "registry");
  const remark = lastTry(domain);
  return (
    <Card flush role="group" aria-label="Registry record">
      <div className="flex h-10 items-center gap-2 border-b bg-subtle px-4">
        <Landmark aria-hidden className="mx-px text-muted" />
        <h2 className="min-w-0 flex-1 truncate font-medium">Registry</h2>
        {holding?.current && domain.inPortfolio && <Badge tone="accent">Current</Badge>}
      </div>
      {registry && <Published record={registry} holding={holding} />}
      {remark && <Note className={cn(!registry && "border-t-0 py-3")}>{remark}</Note>}
      {registry && (
        <Note className="text-xs text-faint">
          Read <RelativeTime value={registry.checkedAt} />
          {registryCheck?.server && ` from ${registryCheck.server}`}
        </Note>
      )}
    </Card>
  );
}
