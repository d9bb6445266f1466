"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import type { VerificationState } from "@/lib/shared/model/domains";
import type { ApiDomainDetail, DomainValues, Place } from "@/lib/core/domains/schemas";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { EventLink } from "./event-link";
import { Status } from "./status";
import { FIELD_LABELS, onOff } from "./wording";

const VERIFICATION_LABELS: Record<VerificationState, string> = {
  not_needed: "Not needed",
  pending: "Waiting",
  overdue: "Overdue",
  bounced: "Email bounced",
  suspended: "Suspended",
  failed: "Failed",
  verified: "Verified",
};
const DEADLINE_LABELS = new Map([
  ["verification", "Verify by"],
  ["dedelegation", "Removed from DNS"],
  ["deletion", "Deletion"],
]);

type Field = keyof typeof FIELD_LABELS;
const ALWAYS_SHOWN: Field[] = ["status", "expiresOn", "nameservers"];

export function placeName({ connectionId, connectionName, provider }: Place): string {
  return connectionId ? (connectionName ?? SENDER_NAMES[provider]) : "File or by hand";
}

function shown(values: DomainValues): Record<Field, ReactNode> {
  const { verification, nameservers } = values;
  const date = (day: string | null, relative: boolean = true): ReactNode =>
    day && <CalendarDate value={day} relative={relative} />;
  return {
    status: <Status status={values.status} />,
    expiresOn: date(values.expiresOn),
    renewBy: date(values.renewBy),
    redemptionEndsOn: date(values.redemptionEndsOn),
    registeredOn: date(values.registeredOn, false),
    registrar: values.registrar,
    autoRenew: values.autoRenew !== null && onOff(values.autoRenew),
    transferLock: values.transferLock !== null && onOff(values.transferLock),
    verification: verification && (
      <>
        {VERIFICATION_LABELS[verification.state]}
        {verification.deadlines.map(({ kind, at }) => (
          <span key={kind + at} className="block text-muted">
            {DEADLINE_LABELS.get(kind) ?? kind}: <RelativeTime value={at} />
          </span>
        ))}
      </>
    ),
    nameservers:
      nameservers.length > 0 &&
      nameservers.map((host) => (
        <span key={host} className="block">
          {host}
        </span>
      )),
  };
}

function Values({ values, complete }: { values: DomainValues; complete: boolean }): ReactNode {
  const rows = (Object.entries(shown(values)) as [Field, ReactNode][]).filter(
    ([field, value]) => value || (complete && ALWAYS_SHOWN.includes(field)),
  );
  return (
    <dl className="flex flex-col gap-0.5 py-2 pr-2 pl-4">
      {rows.map(([field, value]) => {
        const eventId = values.setBy[field];
        return (
          <div key={field} className="flex *:py-1">
            <dt className="w-25 shrink-0 text-muted">{FIELD_LABELS[field]}</dt>
            <dd className="min-w-0 flex-1 wrap-anywhere *:-my-1 *:block *:px-2 *:py-1">
              {eventId ? (
                <EventLink id={eventId} title="Open the event that set this" className="rounded-md hover:bg-hover">
                  {value}
                </EventLink>
              ) : (
                <span className="text-faint">{value || "Not known yet"}</span>
              )}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

/** A card for each connection that has reported on the domain, the current one first. */
export function DomainValueCards({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const holdings = domain.holdings.toSorted((a, b) => Number(b.current) - Number(a.current));
  return holdings.map((holding) => (
    <Card key={holding.connectionId} flush role="group" aria-label={`State at ${placeName(holding)}`}>
      <div className="flex h-10 items-center gap-2 border-b bg-subtle px-4">
        <ProviderMark provider={holding.provider} />
        <h2 className="min-w-0 flex-1 truncate font-medium">
          {holding.connectionId && !holding.connectionDeleted ? (
            <Link
              href={`/connections/${holding.connectionId}`}
              prefetch={false}
              className="underline-offset-2 hover:underline"
            >
              {placeName(holding)}
            </Link>
          ) : (
            placeName(holding)
          )}
        </h2>
        {holding.connectionDeleted && <Badge>Connection deleted</Badge>}
        {holding.current && domain.inPortfolio && holdings.length > 1 && <Badge tone="accent">Current</Badge>}
      </div>
      {/* The domain's own values include the dates that its holder inherits from the others. */}
      <Values values={holding.current ? domain : holding} complete={holding.current} />
      {holding.current && (
        <p className="border-t px-4 py-2 text-xs text-faint">Select a value to see the event that set it.</p>
      )}
    </Card>
  ));
}
