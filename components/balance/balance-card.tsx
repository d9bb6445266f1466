"use client";

import { useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { useConnectionMutation, type Connection } from "@/components/connections/queries";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DescriptionList } from "@/components/ui/description-list";
import { domainHref, unicodeName } from "@/components/ui/domain-name";
import { Card, Section } from "@/components/ui/page";
import { ErrorState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { FORECAST_DAYS } from "@/lib/shared/model/balance";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { formatDay } from "@/lib/shared/text/format-day";
import { formatMoney } from "@/lib/shared/text/money";
import { describeDue, type Figures, hasFigures } from "./figures";
import { FloorDialog } from "./floor-dialog";
import { type Balance, balanceQueries } from "./queries";

const WHY_NO_FIGURES: Partial<Record<Balance["status"], string>> = {
  unread: "Herald reads the balance after the first domain sync.",
  postpaid: "This account pays by invoice, so it has no balance to run out.",
  shared: "This account spends its parent account’s balance. Connect that account to watch it.",
  hidden: "These credentials may not read the balance. Allow it at the provider to be warned before it runs out.",
};

function LowBalance({ balance }: { balance: Figures }): ReactNode {
  const first = balance.forecast.firstToFail;
  const action = `Top up the account at ${SENDER_NAMES[balance.provider]}.`;
  if (!first)
    return (
      <Callout tone="warning" title="The balance is under your minimum">
        {action}
      </Callout>
    );
  return (
    <Callout tone="warning" title="The balance will not cover the renewals that are due">
      The first to fail would be{" "}
      <Link className="link" href={domainHref(first.name)}>
        {unicodeName(first.name)}
      </Link>
      , which must be renewed by {formatDay(first.deadline)}. {action}
    </Callout>
  );
}

function BalanceFacts({ balance }: { balance: Figures }): ReactNode {
  const { available, currency, floor, forecast, readAt } = balance;
  const isAdmin = useCan("admin");
  const [editing, setEditing] = useState(false);
  return (
    <>
      {balance.status === "low" && <LowBalance balance={balance} />}
      <DescriptionList
        items={[
          { label: "Available", value: <span className="font-medium">{formatMoney(available, currency)}</span> },
          {
            label: `Due in ${FORECAST_DAYS} days`,
            value: (
              <>
                {describeDue(balance)}
                <span className="block text-xs text-faint">
                  Domains with auto-renew on and a deadline up to {formatDay(forecast.dueTo)}, before tax
                </span>
              </>
            ),
          },
          {
            label: "Minimum",
            value: (
              <span className="flex flex-wrap gap-x-3">
                {floor === null ? "None" : formatMoney(floor, currency)}
                {isAdmin && (
                  <button type="button" className="link" onClick={() => setEditing(true)}>
                    {floor === null ? "Set a minimum" : "Change the minimum"}
                  </button>
                )}
              </span>
            ),
          },
          { label: "Last read", value: <RelativeTime value={readAt} /> },
        ]}
      />
      {editing && <FloorDialog balance={balance} onClose={() => setEditing(false)} />}
    </>
  );
}

/** A section of a connection's page. It shows nothing where Herald has no way to ask for a balance. */
export function BalanceCard({ connection: { id, paused } }: { connection: Connection }): ReactNode {
  const { data: balance, error, refetch } = useQuery(balanceQueries.one(id));
  const canRead = useCan("member");
  const read = useConnectionMutation(
    () => api("POST /api/v1/connections/{id}/balance", { params: { id } }),
    (cause) => toastError(cause, "Could not read the balance"),
  );

  if (error && !balance)
    return <ErrorState error={error} title="Could not load the balance" onRetry={() => void refetch()} />;
  if (!balance || balance.status === "unsupported" || balance.status === "no_credentials") return null;
  const button = (
    <Button
      size="sm"
      icon={RefreshCw}
      loading={read.isPending || balance.reading}
      disabled={paused}
      onClick={() => read.mutate()}
    >
      Read balance
    </Button>
  );
  return (
    <Section
      title="Balance"
      description="Read with each sync, and compared with what automatic renewals will cost."
      actions={canRead && button}
    >
      <Card className="flex flex-col gap-3">
        {balance.lastError && (
          <Callout tone="warning" title="The balance could not be read">
            {balance.lastError}
          </Callout>
        )}
        {hasFigures(balance) ? (
          <BalanceFacts balance={balance} />
        ) : (
          !balance.lastError && <p className="text-muted">{WHY_NO_FIGURES[balance.status]}</p>
        )}
      </Card>
    </Section>
  );
}
