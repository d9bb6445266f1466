import type { DomainFacts } from "@/lib/shared/model/domains";

/** The values that a timeline shows as before and after. */
export const TRACKED = ["expiresOn", "renewBy", "nameservers", "autoRenew", "transferLock"] as const;
export type Tracked = (typeof TRACKED)[number];

export interface Change {
  field: Tracked;
  /** Null when this is the first time that the connection states it. */
  before: string | boolean | string[] | null;
  after: string | boolean | string[];
}

/** What `stated` changes in `known`. A value that it leaves out is no change. */
export function changesBetween(known: DomainFacts, stated: DomainFacts): Change[] {
  return TRACKED.flatMap((field) => {
    const before = known[field] ?? null;
    const after = stated[field];
    return after === undefined || String(after) === String(before) ? [] : [{ field, before, after }];
  });
}
