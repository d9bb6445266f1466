import { raiseEvents } from "@/lib/core/events/raise";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { type Balance, type Connection, Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { callProvider, type PollRun, requireUnchanged } from "@/lib/ingest/polling/poll-run";
import { providerOf } from "@/lib/providers/config";
import type { Billing, Money } from "@/lib/providers/types";
import { FORECAST_DAYS } from "@/lib/shared/model/balance";
import { addDays } from "@/lib/shared/text/dates";
import { alertLevel, isNews, LEVELS, lowBalanceEvent } from "./alert";
import { type DueDomain, forecastOf } from "./forecast";
import { currentPrices, type Prices, withMissingPrices } from "./prices";
import type { Forecast } from "./schemas";

const NO_FIGURES = { available: null, currency: null, forecast: Prisma.DbNull, level: LEVELS.enough };

async function loadDue({ id, workspaceId }: Connection, dueTo: string): Promise<DueDomain[]> {
  const due = await db().domain.findMany({
    where: {
      workspaceId,
      connectionId: id,
      inPortfolio: true,
      autoRenew: true,
      status: { in: ["active", "suspended"] },
      deadline: { lte: dueTo },
    },
    orderBy: [{ deadline: "asc" }, { name: "asc" }],
    select: { name: true, deadline: true },
  });
  return due.flatMap(({ name, deadline }) => (deadline ? { name, deadline } : []));
}

async function estimate(
  run: PollRun,
  billing: Billing,
  { amount, currency }: Money,
  stored: Prices,
  now: Date,
): Promise<{ forecast: Forecast; prices: Prices }> {
  const { connection } = run;
  const days = FORECAST_DAYS + (providerOf(connection).balance?.chargedDaysEarly ?? 0);
  const dueTo = addDays(now.toISOString().slice(0, 10), days);
  const due = await loadDue(connection, dueTo);
  const prices = await withMissingPrices(
    currentPrices(stored, currency, connection.changedAt, now),
    due.map(({ name }) => name),
    currency,
    (name) => callProvider(run, () => billing.readRenewalPrice(name)),
  );
  return { forecast: forecastOf(due, dueTo, prices, amount), prices };
}

/** Reads the balance, compares it with what is due, and stores the result together with any alert. */
export async function refreshBalance(run: PollRun, billing: Billing, before: Balance, now: Date): Promise<void> {
  const { connection } = run;
  const { workspaceId } = connection;
  const where = { connectionId: connection.id };
  const funds = await callProvider(run, () => billing.readFunds());
  const read = { kind: funds.kind, readAt: now, failures: 0, lastError: null };
  if (funds.kind !== "prepaid") {
    await db().balance.updateMany({ where, data: { ...read, ...NO_FIGURES } });
    return;
  }

  const { forecast, prices } = await estimate(run, billing, funds, before.prices as Prices, now);
  const figures = { available: funds.amount, currency: funds.currency, forecast };
  const standing = { ...figures, floor: before.floor };
  const level = alertLevel(standing, now);
  const news = isNews(level, forecast, { level: before.level, forecast: before.forecast as Forecast | null });
  const event = lowBalanceEvent(connection, standing, level, now);
  // Muting one domain must not silence a warning about the whole account.
  const muted = { workspaceId, name: { in: event.domains }, mutedUntil: { gt: now } };
  if (news && (await db().domain.count({ where: muted })) > 0) event.domains = [];

  await requireUnchanged(run);
  await withWorkspaceLock(workspaceId, async (tx) => {
    await tx.balance.updateMany({ where, data: { ...read, ...figures, prices, level } });
    if (news) await raiseEvents([event], tx);
  });
}
