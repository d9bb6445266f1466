import { z } from "zod";
import { instant, oneOf } from "@/lib/shared/schemas";

/** `confirming` is a second reading, made before any domain is called missing. */
const SYNC_PHASES = ["reading", "confirming", "catching_up", "comparing"] as const;
export type SyncPhase = (typeof SYNC_PHASES)[number];

export const syncSchema = z.object({
  status: z
    .enum(["unsupported", "no_credentials", "paused", "running", "queued", "failing", "idle"])
    .describe("`unsupported`: the provider has no domain list."),
  progress: z
    .object({ phase: oneOf(SYNC_PHASES), done: z.number(), total: z.number().nullable() })
    .nullable()
    .describe("Counts domains, within the phase."),
  last: z
    .object({ at: instant, listed: z.number(), found: z.number(), changed: z.number(), missing: z.number() })
    .nullable()
    .describe("The last sync that finished. `found`, `changed` and `missing` count its events."),
  lastError: z.string().nullable(),
  nextAt: instant.nullable(),
});
export type SyncState = z.input<typeof syncSchema>;
