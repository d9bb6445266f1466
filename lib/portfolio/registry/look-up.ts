import { setTimeout as sleep } from "node:timers/promises";
import { type HttpReply, NetworkError, readJson, send } from "@/lib/infra/net/http";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { endTurn, takeTurn } from "./pace.sql";
import { readRecord, type RegistryRecord } from "./record";

const MAX_REDIRECTS = 3;
const DEFAULT_PAUSE = 15 * MINUTE;
const LONGEST_WAIT = 10 * SECOND;

export type Answer =
  | { outcome: "found"; record: RegistryRecord; host: string }
  | { outcome: "not_found"; host: string }
  | { outcome: "failed"; error: string }
  /** The server was not asked, or asked Herald to wait. */
  | { outcome: "busy"; error: string };

/** Undefined once it is Herald's turn. Whoever looks more often gets the next turn first. */
async function waitForTurn(host: string, lookEveryMs: number): Promise<Answer | undefined> {
  for (const giveUpAt = Date.now() + LONGEST_WAIT; Date.now() < giveUpAt; await sleep(lookEveryMs)) {
    const turn = await takeTurn(host);
    if (turn.taken) return undefined;
    if (turn.pausedUntil) return { outcome: "busy", error: `Requests to ${host} are paused for now. Try again later.` };
  }
  return { outcome: "busy", error: `${host} is busy with other checks. Try again in a moment.` };
}

function answerOf(reply: HttpReply, url: URL, name: string): Answer | URL {
  const { status, headers } = reply;
  const { host } = url;
  if (status === 404) return { outcome: "not_found", host };
  if (status === 429) return { outcome: "busy", error: `${host} asked Herald to slow down. Try again later.` };
  const { location } = headers;
  if (status >= 301 && status <= 308 && typeof location === "string" && URL.canParse(location, url)) {
    const next = new URL(location, url);
    if (/^https?:$/.test(next.protocol)) return next;
  }
  const record = status === 200 ? readRecord(readJson(reply), name) : undefined;
  if (record) return { outcome: "found", record, host };
  return { outcome: "failed", error: `${host} did not send this domain's record (HTTP ${status}).` };
}

async function askInTurn(url: URL, name: string): Promise<Answer | URL> {
  let reply: HttpReply;
  try {
    const headers = { accept: "application/rdap+json" };
    reply = await send({ method: "GET", url: url.href, headers, timeoutMs: 15 * SECOND, maxBytes: 2 ** 20 });
  } catch (error) {
    if (!(error instanceof NetworkError)) throw error;
    await endTurn(url.host, { failed: true });
    return { outcome: "failed", error: error.message };
  }
  const answer = answerOf(reply, url, name);
  // Some servers throttle with 403, 5xx or a web page. A 400 is about the name.
  const failed = !(answer instanceof URL) && answer.outcome === "failed" && reply.status !== 400;
  await endTurn(url.host, {
    failed,
    pauseMs: reply.status === 429 ? (reply.retryAfterMs ?? DEFAULT_PAUSE) : failed ? reply.retryAfterMs : undefined,
  });
  return answer;
}

/** Reads a record at each server's pace. Every redirect is a new request, so the address guard sees it. */
export async function lookUp(start: URL, name: string, { urgent }: { urgent: boolean }): Promise<Answer> {
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const answer = (await waitForTurn(url.host, urgent ? 25 : 250)) ?? (await askInTurn(url, name));
    if (answer instanceof URL) url = answer;
    // Left waiting, this name would stay first in its own server's queue and block the rest.
    else return answer.outcome === "busy" && url.host !== start.host ? { ...answer, outcome: "failed" } : answer;
  }
  return { outcome: "failed", error: `${start.host} redirected more than ${MAX_REDIRECTS} times.` };
}
