import Link from "next/link";
import type { ReactNode } from "react";
import { domainsHref } from "@/components/domains/use-domains-url";
import { onOff } from "@/components/domains/wording";
import { StatusDot } from "@/components/ui/badge";
import { CopyButton } from "@/components/ui/copy";
import { DescriptionList } from "@/components/ui/description-list";
import { DomainName } from "@/components/ui/domain-name";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import { formatDay } from "@/lib/shared/text/format-day";
import type { Tone } from "@/components/ui/tones";
import type { ApiEvent, ApiEventDetail } from "@/lib/core/events/schemas";
import type { EventSource } from "@/lib/shared/model/events";
import { SOURCE_LABELS } from "./labels";

const MAX_DOMAINS = 50;

function day(value: string | undefined): ReactNode {
  return value && <CalendarDate value={value} relative />;
}

function lines(values: ReactNode[] = []): ReactNode {
  return values.length > 0 && values.map((value, index) => <div key={index}>{value}</div>);
}

export function EventFacts({ event: { domains, customer, facts, details } }: { event: ApiEvent }): ReactNode {
  const names: ReactNode[] = domains
    .slice(0, MAX_DOMAINS)
    .map((name) => <DomainName key={name} name={name} link className="link" />);
  if (domains.length > MAX_DOMAINS) names.push(`and ${domains.length - MAX_DOMAINS} more`);
  const stated = [
    { label: domains.length > 1 ? "Domains" : "Domain", value: lines(names) },
    {
      label: "Customer",
      value: customer && domains.length === 1 && (
        <Link href={domainsHref({ customer, view: "all" })} prefetch={false} className="link">
          {customer}
        </Link>
      ),
    },
    { label: "Expires", value: day(facts.expiresOn) },
    { label: "Renew by", value: day(facts.renewBy) },
    { label: "Restore by", value: day(facts.redemptionEndsOn) },
    { label: "Auto-renew", value: facts.autoRenew !== undefined && onOff(facts.autoRenew) },
    { label: "Transfer lock", value: facts.transferLock !== undefined && onOff(facts.transferLock) },
    { label: "Name servers", value: lines(facts.nameservers) },
  ].filter(({ value }) => value);
  const others = details
    .filter(({ label }) => !stated.some((fact) => fact.label === label))
    .map(({ label, value }) => ({ label, value: formatDay(value) }));
  return stated.length + others.length > 0 && <DescriptionList items={[...stated, ...others]} />;
}

const SOURCE_NOTES: Partial<Record<EventSource, string>> = {
  email: "Email is unsigned, so it can be forged. Check with the provider before acting on it.",
  upload: "From a file that someone uploaded, not straight from the provider.",
  sync: "The provider sent no event. Herald found a difference in its list of domains.",
};

const PROVIDER_ACKS: Record<Exclude<ApiEvent["providerAck"], "none">, [Tone, string]> = {
  waiting: ["neutral", "Still in the provider's queue"],
  done: ["success", "Removed from the provider's queue"],
  failed: ["danger", "Failed; Herald will try again"],
};

function Aside({ children }: { children?: ReactNode }): ReactNode {
  return children && <div className="text-xs leading-4.5 text-muted">{children}</div>;
}

function Code({ value, label }: { value: string; label: string }): ReactNode {
  return (
    <span className="flex items-start gap-1">
      <code className="min-w-0 text-xs leading-5">{value}</code>
      <CopyButton value={value} label={`Copy ${label}`} className="-my-0.5 size-6 [&>svg]:size-3.5" />
    </span>
  );
}

export function EventArrival({ event }: { event: ApiEvent & Partial<ApiEventDetail> }): ReactNode {
  const ack = event.providerAck === "none" ? undefined : PROVIDER_ACKS[event.providerAck];
  return (
    <DescriptionList
      items={[
        { label: "Connection", value: event.connectionName },
        {
          label: "Arrived by",
          value: (
            <>
              {SOURCE_LABELS[event.source]}
              {event.messageId && (
                <>
                  {" · "}
                  <Link href={`/messages?message=${event.messageId}`} prefetch={false} className="link">
                    View message
                  </Link>
                </>
              )}
              <Aside>{event.arrivalNote}</Aside>
              <Aside>{SOURCE_NOTES[event.source]}</Aside>
              <Aside>{event.history && "Imported as history, so nobody was notified."}</Aside>
            </>
          ),
        },
        { label: "Occurred", value: <RelativeTime value={event.occurredAt} exact /> },
        { label: "Received", value: <RelativeTime value={event.receivedAt} exact /> },
        ack && {
          label: "Provider ACK",
          value: (
            <>
              <StatusDot tone={ack[0]}>{ack[1]}</StatusDot>
              <Aside>{event.providerAckError}</Aside>
            </>
          ),
        },
        { label: "Type", value: <Code value={event.type} label="type" /> },
        { label: "Provider's ID", value: event.externalId && <Code value={event.externalId} label="provider's ID" /> },
        { label: "Event ID", value: <Code value={event.id} label="event ID" /> },
      ]}
    />
  );
}
