import { runInSteps } from "@/components/steps/run-in-steps";
import { api, type Body } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";

/** Each domain gets an event, and the workspace's other events wait while a step records them. */
const STEP = 500;

export type Removal = Body<"POST /api/v1/domains/remove">;

function restoreDomains(names: string[], refresh: () => Promise<unknown>): Promise<void> {
  return runInSteps({
    label: "Putting domains back",
    async step(cursor) {
      const start = Number(cursor ?? 0);
      const end = start + STEP;
      const part = names.slice(start, end);
      await api("POST /api/v1/domains", { body: { names: part } });
      return { count: part.length, total: names.length, nextCursor: end < names.length ? String(end) : null };
    },
    describe: (count) => `Put ${plural(count, "domain")} back`,
    refresh,
  });
}

/** Takes domains out of the portfolio, with progress and Undo. `label` names a single domain. */
export function removeDomains(removal: Removal, refresh: () => Promise<unknown>, label?: string): Promise<void> {
  const removed: string[] = [];
  let kept = 0;
  return runInSteps({
    label: "Removing domains",
    async step(cursor) {
      const reply = await api("POST /api/v1/domains/remove", { body: { ...removal, limit: STEP, cursor } });
      removed.push(...reply.removed);
      kept += reply.kept;
      if (removed.length === 0)
        throw new Error(kept > 0 ? "A domain stays for as long as it is at a provider." : "None is in the portfolio.");
      return { ...reply, count: reply.removed.length };
    },
    describe(count) {
      const others =
        kept > 0 ? `. Kept ${kept.toLocaleString("en")} that ${kept === 1 ? "is" : "are"} at a provider` : "";
      return `Removed ${label ?? plural(count, "domain")}${others}`;
    },
    refresh,
    undo: () => restoreDomains(removed, refresh),
  });
}
