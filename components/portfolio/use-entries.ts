import { useQueryClient } from "@tanstack/react-query";
import { toastDone, toastUndo } from "@/components/ui/toast";
import { api, type Body } from "@/lib/api/client";
import type { ApiDomain } from "@/lib/core/domains/schemas";
import { plural } from "@/lib/shared/text/strings";
import { type Removal, removeDomains } from "./remove-domains";

type Entry = Body<"POST /api/v1/domains">;

interface Entries {
  add(entry: Entry): Promise<void>;
  /** With `before`, Undo enters that again. */
  correct(entry: Entry, before?: Entry): Promise<void>;
  /** `label` names a single domain. */
  remove(removal: Removal, label?: string): Promise<void>;
}

/** Whether no provider holds it, so that people keep its dates and may remove it. */
export function isUnheld({ inPortfolio, connectionId, status, deadline }: ApiDomain): boolean {
  return inPortfolio && (connectionId === null || (status === "unknown" && deadline === null));
}

/** Adding, correcting and removing domains by hand. Each says what it did, and offers Undo. */
export function useEntries(): Entries {
  const client = useQueryClient();
  const refresh = (): Promise<unknown> =>
    Promise.all(["domains", "problems"].map((key) => client.invalidateQueries({ queryKey: [key] })));
  async function refreshed<Result>(request: Promise<Result>): Promise<Result> {
    const result = await request;
    await refresh();
    return result;
  }
  const enter = (body: Entry): Promise<Record<"added" | "updated" | "unchanged", string[]>> =>
    refreshed(api("POST /api/v1/domains", { body }));
  const withdraw = (body: Removal): Promise<{ removed: string[]; kept: number }> =>
    refreshed(api("POST /api/v1/domains/remove", { body }));

  return {
    async add(entry) {
      const { added, updated, unchanged } = await enter(entry);
      const parts = [
        added.length > 0 && `Added ${plural(added.length, "domain")}.`,
        updated.length > 0 && `Updated ${plural(updated.length, "domain")}.`,
        unchanged.length > 0 && `You already had ${unchanged.length.toLocaleString("en")}.`,
      ];
      const message = parts.filter(Boolean).join(" ");
      if (added.length > 0) toastUndo(message, () => withdraw({ names: added }));
      else toastDone(message);
    },
    async correct(entry, before) {
      await enter(entry);
      if (before) toastUndo("Saved", () => enter(before));
      else toastDone("Saved");
    },
    remove: (removal, label) => removeDomains(removal, refresh, label),
  };
}
