"use client";

import { useQuery } from "@tanstack/react-query";
import { TriangleAlert } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Panel, PANEL_ROW } from "@/components/overview/panel";
import { Badge } from "@/components/ui/badge";
import { unicodeName } from "@/components/ui/domain-name";
import { ProviderMark } from "@/components/ui/provider-mark";
import { FORECAST_DAYS } from "@/lib/shared/model/balance";
import { formatMoney } from "@/lib/shared/text/money";
import { describeDue, type Figures, hasFigures } from "./figures";
import { balanceQueries } from "./queries";

const SHOWN = 5;

function BalanceRow({ balance }: { balance: Figures }): ReactNode {
  const { connectionId, connectionName, provider, available, currency, status, lastError, forecast } = balance;
  const first = forecast.firstToFail;
  return (
    <Link href={`/connections/${connectionId}`} prefetch={false} className={PANEL_ROW}>
      <ProviderMark provider={provider} size="md" />
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{connectionName}</span>
        <span className="block text-xs wrap-anywhere text-faint">
          {describeDue(balance)}
          {first && `. Too low to renew ${unicodeName(first.name)}`}
        </span>
      </span>
      <span className="flex items-center gap-x-3 gap-y-1 max-sm:flex-col-reverse max-sm:items-end">
        {lastError && <Badge>Out of date</Badge>}
        {status === "low" && (
          <Badge tone="warning" icon={TriangleAlert}>
            Low
          </Badge>
        )}
        <span className="font-medium tabular-nums">{formatMoney(available, currency)}</span>
      </span>
    </Link>
  );
}

/** The overview's balances: every low one, then a few of the rest. It shows nothing until one has been read. */
export function BalancesPanel(): ReactNode {
  const all = (useQuery(balanceQueries.list()).data ?? []).filter(hasFigures);
  const low = all.filter(({ status }) => status === "low");
  const shown = [...low, ...all.filter(({ status }) => status !== "low")].slice(0, Math.max(SHOWN, low.length));
  if (shown.length === 0) return null;
  return (
    <Panel title={`Balances for the next ${FORECAST_DAYS} days`} link={{ href: "/connections", label: "Connections" }}>
      <ul className="divide-y">
        {shown.map((balance) => (
          <li key={balance.connectionId}>
            <BalanceRow balance={balance} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}
