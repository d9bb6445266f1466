import { plural } from "@/lib/shared/text/strings";

/** The events of one sync. */
export interface Tally {
  found: number;
  changed: number;
  missing: number;
}

/** "3 new, 1 change, 2 missing"; empty where there was no difference. */
export function describeTally({ found, changed, missing }: Tally): string {
  return [
    found > 0 && plural(found, "new", "new"),
    changed > 0 && plural(changed, "change"),
    missing > 0 && plural(missing, "missing", "missing"),
  ]
    .filter(Boolean)
    .join(", ");
}
