import ipaddr from "ipaddr.js";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { ApiError } from "@/lib/shared/errors";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db, pool } from "@/lib/infra/db/database";
import { HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";

export const LIMITS = {
  /** Wrong passwords for one address from one network. Others can still sign in to that account. */
  password: { points: 10, ms: 15 * MINUTE },
  /** Wrong passwords for one address from everywhere. */
  account: { points: 100, ms: HOUR },
  /** Wrong passwords and invalid links from one network. */
  network: { points: 100, ms: 15 * MINUTE },
  code: { points: 10, ms: HOUR },
  resetsOfAccount: { points: 5, ms: HOUR },
  resetsFromNetwork: { points: 30, ms: HOUR },
  /** Domains and balances read on request at one connection. Providers block an account that calls too often. */
  checks: { points: 50, ms: 5 * MINUTE },
  invitations: { points: 100, ms: HOUR },
} as const;

/** A limit, whom it is counted for and, for some, from where. */
export type Counter = readonly [limit: keyof typeof LIMITS, subject: string, network?: string];

/** One IPv6 customer has a whole /64 to send from. */
export function networkOf(address: string): string {
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(":") : address;
}

function limiterOf([limit]: Counter): RateLimiterPostgres {
  return new RateLimiterPostgres({
    storeClient: pool(),
    storeType: "pool",
    tableName: "RateLimit",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: limit,
    points: LIMITS[limit].points,
    duration: LIMITS[limit].ms / SECOND,
  });
}

// Hashed, since people type their password into the email field.
function keyOf([, subject, network = ""]: Counter): string {
  return `${sha256(subject)}:${network}`;
}

/** Counts an attempt in the database, or refuses it. The counters after the one that refuses do not count it. */
export async function countAttempt(...counters: Counter[]): Promise<void> {
  for (const counter of counters) {
    await limiterOf(counter)
      .consume(keyOf(counter))
      .catch((refusal: unknown) => {
        if (!(refusal instanceof RateLimiterRes)) throw refusal;
        const wait = plural(Math.max(1, Math.ceil(refusal.msBeforeNext / MINUTE)), "minute");
        throw new ApiError("rate_limited", `Too many attempts. Try again in ${wait}.`, undefined, refusal.msBeforeNext);
      });
  }
}

/** Counts an attempt only if its result is falsy. It is counted first and refunded later, to limit parallel guesses. */
export async function limitFailures<Result>(counters: Counter[], attempt: () => Promise<Result>): Promise<Result> {
  await countAttempt(...counters);
  const result = await attempt();
  if (result) for (const counter of counters) await limiterOf(counter).reward(keyOf(counter));
  return result;
}

/** Forgets what these limits counted for a subject, from every network. */
export async function resetLimits(subject: string, ...limits: Counter[0][]): Promise<void> {
  const keys = limits.map((limit) => ({ key: { startsWith: `${limit}:${sha256(subject)}:` } }));
  await db().rateLimit.deleteMany({ where: { OR: keys } });
}
