import type { Standing } from "@/lib/shared/model/domains";

export const STANDING_LABELS: Record<Standing | "unvouched", string> = {
  at_risk: "At risk",
  handled: "Snoozed or dismissed",
  unvouched: "Not vouched for",
  no_expiry: "No known expiry",
  no_sync: "Not synced",
  source_quiet: "Source gone quiet",
  vouched: "Vouched for",
};
