import type { Capability, CatalogueEntry } from "@/lib/providers/types";

interface HeraldEntry extends CatalogueEntry {
  type: `herald.${string}`;
  /** Listed only for providers that can do this. `no connection`: about the workspace, so it has no toggle. */
  needs?: Capability | "webhook" | "email" | "no connection";
}

/** The events that Herald raises itself. They have toggles like any provider's. */
export const HERALD_CATALOGUE: readonly HeraldEntry[] = [
  {
    type: "herald.history_imported",
    group: "Herald: this connection",
    label: "History imported",
    description: "One summary of the earlier events from an upload or a first poll.",
    important: true,
  },
  {
    type: "herald.mailbox_failing",
    group: "Herald: this connection",
    label: "Mailbox failing",
    description: "The mailbox refused its password, or could not be read for half an hour.",
    important: true,
    needs: "email",
  },
  {
    type: "herald.destination_failing",
    group: "Herald: destinations",
    label: "Destination failing",
    description: "Nothing has reached a destination for half an hour.",
    important: true,
    needs: "no connection",
  },
  {
    type: "herald.destination_paused",
    group: "Herald: destinations",
    label: "Destination paused",
    description: "Herald stopped sending to a destination after three days of failure.",
    important: true,
    needs: "no connection",
  },
];
