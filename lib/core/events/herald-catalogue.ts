import type { Capability, CatalogueEntry } from "@/lib/providers/types";
import { PORTFOLIO_CATALOGUE } from "./portfolio-catalogue";
import { REGISTRY_CATALOGUE } from "./registry-catalogue";

export interface HeraldEntry extends CatalogueEntry {
  type: `herald.${string}`;
  /**
   * Which notification settings list it: those of providers that can do this, of every `connection`, or of the
   * workspace (`no connection`). Without it, both every connection and the workspace list it.
   */
  needs?: Capability | "webhook" | "balance" | "email" | "failure email" | "connection" | "no connection";
  /** It says that Herald itself is failing to see or to tell, so routing makes sure that someone gets it. */
  alert?: boolean;
}

/** The events that Herald raises itself. They have toggles like any provider's. */
export const HERALD_CATALOGUE: readonly HeraldEntry[] = [
  {
    type: "herald.history_imported",
    group: "Herald: this connection",
    label: "History imported",
    description: "One summary of the earlier events from an upload or a first poll.",
    important: true,
    needs: "connection",
  },
  {
    type: "herald.credentials_failing",
    group: "Herald: this connection",
    label: "Credentials failing",
    description: "The provider refuses this connection's key, login or IP address.",
    important: true,
    alert: true,
    needs: "domainList",
  },
  {
    type: "herald.provider_unreachable",
    group: "Herald: this connection",
    label: "Provider unreachable",
    description: "Every call to the provider has failed for half an hour.",
    important: true,
    alert: true,
    needs: "domainList",
  },
  {
    type: "herald.webhooks_refused",
    group: "Herald: this connection",
    label: "Webhooks refused",
    description: "Three webhooks in a row had a wrong signature, key or sender.",
    important: true,
    alert: true,
    needs: "webhook",
  },
  {
    type: "herald.sample_event",
    group: "Herald: this connection",
    label: "Sample event",
    description: "Someone sent a test from the connection’s page.",
    important: true,
    needs: "webhook",
  },
  {
    type: "herald.webhook_suppressed",
    group: "Herald: this connection",
    label: "Webhook suppressed",
    description: "The provider has stopped sending to Herald after failed deliveries.",
    important: true,
    alert: true,
    needs: "registration",
  },
  {
    type: "herald.webhook_lost",
    group: "Herald: this connection",
    label: "Webhook removed",
    description: "Something else removed or replaced Herald's webhook at the provider.",
    important: true,
    alert: true,
    needs: "registration",
  },
  {
    type: "herald.queue_blocked",
    group: "Herald: this connection",
    label: "Queue blocked",
    description: "New events cannot be read until earlier ones are acknowledged.",
    important: true,
    alert: true,
    needs: "queue",
  },
  {
    type: "herald.unusual_silence",
    group: "Herald: this connection",
    label: "Unusual silence",
    description: "Nothing has arrived for twice as long as is usual for this connection.",
    important: true,
    alert: true,
    needs: "connection",
  },
  {
    type: "herald.message_set_aside",
    group: "Herald: this connection",
    label: "Message could not be processed",
    description: "Herald could not store the events of a message, or kept crashing while it read the message.",
    important: true,
    alert: true,
    needs: "connection",
  },
  {
    type: "herald.webhooks_missed",
    group: "Herald: this connection",
    label: "Webhooks missed",
    description: "The provider wrote by email that it gave up sending some webhooks.",
    important: true,
    alert: true,
    needs: "failure email",
  },
  {
    type: "herald.mailbox_failing",
    group: "Herald: this connection",
    label: "Mailbox failing",
    description: "The mailbox refused its password, or could not be read for half an hour.",
    important: true,
    alert: true,
    needs: "email",
  },
  {
    type: "herald.domain_imported",
    group: "Herald: portfolio",
    label: "Imported from a file",
    description: "A file stated a domain or its dates. It notifies nobody.",
    important: false,
    needs: "no connection",
  },
  {
    type: "herald.domain_entered",
    group: "Herald: portfolio",
    label: "Entered by hand",
    description: "Someone added a domain or corrected its dates. It notifies nobody.",
    important: false,
    needs: "no connection",
  },
  {
    type: "herald.domain_removed",
    group: "Herald: portfolio",
    label: "Removed by hand",
    description: "Someone took a domain out of the portfolio. It notifies nobody.",
    important: false,
    needs: "no connection",
  },
  {
    type: "herald.destination_failing",
    group: "Herald: destinations",
    label: "Destination failing",
    description: "Nothing has reached a destination for at least half an hour.",
    important: true,
    alert: true,
    needs: "no connection",
  },
  {
    type: "herald.destination_paused",
    group: "Herald: destinations",
    label: "Destination paused",
    description:
      "Herald stopped sending to a destination that failed for three days, or whose address no longer exists.",
    important: true,
    alert: true,
    needs: "no connection",
  },
  {
    type: "herald.backup_failed",
    group: "Herald: backups",
    label: "Backup failed",
    description: "The nightly backup could not be written or read back.",
    important: true,
    alert: true,
    needs: "no connection",
  },
  {
    type: "herald.backup_overdue",
    group: "Herald: backups",
    label: "Backup overdue",
    description: "Nightly backups are on, and none has succeeded for 36 hours.",
    important: true,
    alert: true,
    needs: "no connection",
  },
  ...PORTFOLIO_CATALOGUE,
  ...REGISTRY_CATALOGUE,
];
