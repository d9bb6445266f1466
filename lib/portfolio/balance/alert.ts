import type { HeraldEvent } from "@/lib/core/events/raise";
import { VERY_NEAR } from "@/lib/core/state/rules/deadline";
import type { Connection } from "@/lib/generated/prisma/client";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { providerOf } from "@/lib/providers/config";
import { detailsOf } from "@/lib/providers/shared/payload";
import { FORECAST_DAYS } from "@/lib/shared/model/balance";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { formatDay } from "@/lib/shared/text/format-day";
import { formatMoney } from "@/lib/shared/text/money";
import { plural } from "@/lib/shared/text/strings";
import type { Forecast } from "./schemas";

export interface Standing {
  available: number;
  currency: string;
  floor: number | null;
  forecast: Forecast;
}

export const LEVELS = { enough: 0, underFloor: 1, short: 2, shortThisWeek: 3 } as const;

export function alertLevel({ available, floor, forecast: { firstToFail } }: Standing, now: Date): number {
  if (firstToFail)
    return Date.parse(firstToFail.deadline) - now.getTime() <= VERY_NEAR ? LEVELS.shortThisWeek : LEVELS.short;
  return floor !== null && available < floor ? LEVELS.underFloor : LEVELS.enough;
}

/** A balance that stays low is announced again only when it gets worse, or when another domain is about to fail. */
export function isNews(
  level: number,
  forecast: Forecast,
  before: { level: number; forecast: Forecast | null },
): boolean {
  const another = forecast.firstToFail?.name !== before.forecast?.firstToFail?.name;
  return level > before.level || (level === LEVELS.shortThisWeek && another);
}

export function lowBalanceEvent(connection: Connection, standing: Standing, level: number, at: Date): HeraldEvent {
  const { available, currency, floor, forecast } = standing;
  const { firstToFail: first, count, cost, unpriced } = forecast;
  const provider = providerOf(connection).id;
  const money = (amount: number): string => formatMoney(amount, currency);
  const subject = `The balance of ${connection.name} is ${money(available)}`;
  return {
    workspaceId: connection.workspaceId,
    connectionId: connection.id,
    provider,
    type: "herald.balance_low",
    dedupeKey: String(at.getTime()),
    category: "account",
    severity: level === LEVELS.shortThisWeek ? "critical" : "warning",
    summary: first
      ? `${subject}, too low to renew ${toUnicodeName(first.name)} by ${formatDay(first.deadline)}`
      : `${subject}, under your minimum of ${money(floor ?? 0)}`,
    domains: first ? [first.name] : [],
    details: detailsOf({
      Balance: money(available),
      [`Due in ${FORECAST_DAYS} days`]: `About ${money(cost)} for ${plural(count, "automatic renewal")}`,
      "With no known price": unpriced || undefined,
      Minimum: floor === null ? undefined : money(floor),
      "What to do": `Top up the account at ${SENDER_NAMES[provider]}`,
    }),
    payload: standing,
  };
}
