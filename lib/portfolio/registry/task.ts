import { reviewDueDomains } from "@/lib/core/problems/review.sql";
import { signal } from "@/lib/infra/db/signals";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { SECOND } from "@/lib/shared/text/dates";
import { loadServers, recordUrl } from "./directory";
import { lookUp } from "./look-up";
import { saveResult } from "./save";
import { dropUnwanted, dueAt, findUnplaced, hostsWithWork, place } from "./schedule.sql";

/** A domain that turns urgent waits behind no more than this many. */
const ROUND = 30;
/** A portfolio can span hundreds of registries. Each takes a few database calls a second. */
const HOSTS_AT_ONCE = 20;

/** Gives each portfolio domain a check, and takes it from the others. Says whether it changed any. */
export async function updateChecks(): Promise<boolean> {
  const dropped = await dropUnwanted();
  const unplaced = await findUnplaced();
  const directory = unplaced.length > 0 ? await loadServers() : undefined;
  const servers = directory && "servers" in directory ? directory.servers : undefined;
  if (servers)
    await place(unplaced.map((domain) => ({ ...domain, host: recordUrl(servers, domain.name)?.host ?? null })));
  for (const id of new Set(unplaced.map(({ workspaceId }) => workspaceId))) await signal("checks", id);
  if (dropped || servers) await reviewDueDomains(new Date());
  return dropped || servers !== undefined;
}

/** Reads one round of what is due at a server. Says whether it got through all of it. */
export async function checkHost(host: string, ended: () => boolean = () => false): Promise<boolean> {
  const directory = await loadServers();
  if ("error" in directory) return false;
  for (const domain of await dueAt(host, ROUND)) {
    if (ended()) return false;
    const url = recordUrl(directory.servers, domain.name);
    if (url?.host !== host) {
      await place([{ ...domain, host: url?.host ?? null }]);
      continue;
    }
    const answer = await lookUp(url, domain.name, { urgent: false });
    if (answer.outcome === "busy") return false;
    await saveResult(domain, answer);
  }
  return true;
}

export const checkRegistries: Task = {
  name: "check registries",
  everyMs: 30 * SECOND,
  wakeOn: ["registry", "imports"],
  async run({ stopping, spawn, running, wake }) {
    const more = await withLease("registry checks", updateChecks);
    const hosts = await hostsWithWork();
    // A stale list is downloaded here once, rather than by each server's round.
    if (hosts.length > 0) await loadServers();
    const free = HOSTS_AT_ONCE - hosts.filter(running).length;
    for (const host of hosts.filter((one) => !running(one)).slice(0, Math.max(free, 0))) {
      spawn(host, async () => {
        const done = await withLease(`registry ${host}`, (lost) =>
          checkHost(host, () => stopping.aborted || lost.aborted),
        );
        // After this work has left the running set, so that the next round can start it again.
        if (done) setImmediate(wake);
      });
    }
    return more;
  },
};
