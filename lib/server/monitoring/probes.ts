import type { IncomingMessage, ServerResponse } from "node:http";
import { sameSecret } from "@/lib/infra/runtime/crypto";
import { pool } from "@/lib/infra/db/database";
import { ping } from "@/lib/infra/db/session.sql";
import { withDeadline } from "@/lib/infra/runtime/deadline";
import { errorBody, reply } from "@/lib/server/replies";
import { settings } from "@/lib/infra/runtime/settings";

const DATABASE_TIMEOUT_MS = 3000;
const OK = JSON.stringify({ status: "ok" });
export const NOT_READY = errorBody("unavailable", "Herald is starting or stopping. Try again in a moment.");

type Probe = (request: IncomingMessage, response: ServerResponse, ready: boolean) => Promise<void>;

let pinging: Promise<boolean> | undefined;

/** Checks that arrive together share one query, so this public address cannot use up the pool. */
function databaseAnswers(): Promise<boolean> {
  pinging ??= ping(pool())
    .then(
      () => true,
      () => false,
    )
    .finally(() => (pinging = undefined));
  return withDeadline(pinging, DATABASE_TIMEOUT_MS, false);
}

async function liveness(_: IncomingMessage, response: ServerResponse): Promise<void> {
  reply(response, 200, OK);
}

async function readiness(_: IncomingMessage, response: ServerResponse, ready: boolean): Promise<void> {
  if (!ready) reply(response, 503, NOT_READY);
  else if (await databaseAnswers()) reply(response, 200, OK);
  else reply(response, 503, errorBody("unavailable", "The database does not answer."));
}

async function metrics(request: IncomingMessage, response: ServerResponse, ready: boolean): Promise<void> {
  const { metricsToken } = settings();
  if (!metricsToken) return reply(response, 404, errorBody("not_found", "Set METRICS_TOKEN to turn metrics on."));
  if (!sameSecret(/^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "", metricsToken)) {
    response.setHeader("www-authenticate", "Bearer");
    return reply(response, 401, errorBody("unauthorized", "Send METRICS_TOKEN as a Bearer token."));
  }
  if (!ready) return reply(response, 503, NOT_READY);
  const { METRICS_TYPE, renderMetrics } = await import("./metrics");
  reply(response, 200, await renderMetrics(), METRICS_TYPE);
}

/** What supervisors and monitors ask. The listener answers these itself, so a worker can too. */
export const PROBES = new Map<string, Probe>([
  ["/api/health", readiness],
  ["/api/health/live", liveness],
  ["/api/metrics", metrics],
]);
