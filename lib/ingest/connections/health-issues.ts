import type { Connection } from "@/lib/generated/prisma/client";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { MINUTE } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { providerOf } from "@/lib/providers/config";
import type { HealthIssue } from "./schemas";
import { REFUSALS_IN_A_ROW, type HealthInputs } from "./health-inputs.sql";

const OUTAGE = 30 * MINUTE;

function callIssue({ failure, lastError: cause, failingSince }: Connection): HealthIssue | null {
  if (!cause || !failingSince) return null;
  if (failure === "credentials") return { kind: "credentials_failing", status: "failing", cause };
  return Date.now() - failingSince.getTime() >= OUTAGE
    ? { kind: "provider_unreachable", status: "failing", cause }
    : { kind: "poll_failed", status: "delayed", cause };
}

function webhookIssue({ webhookState }: Connection, name: string): HealthIssue | null {
  if (webhookState === "suppressed") {
    const cause = `${name} stopped sending after too many failed deliveries. Check that it can reach Herald, clear the suppression on its webhooks page, and sync the domains.`;
    return { kind: "webhook_suppressed", status: "failing", cause };
  }
  if (webhookState !== "lost") return null;
  const cause = `${name} no longer has Herald's webhook: something else removed or replaced it. Switch it on again.`;
  return { kind: "webhook_lost", status: "failing", cause };
}

function queueIssue({ unseen, ackMode }: Connection, { failedAcks }: HealthInputs, name: string): HealthIssue | null {
  if (unseen === 0 || (ackMode === "auto" && failedAcks === 0)) return null;
  const remedy =
    failedAcks > 0
      ? "behind ones that it will not take off its queue."
      : "until earlier ones leave its queue. Acknowledge events in the inbox, or let Herald acknowledge them once stored.";
  const cause = `${plural(unseen, "event waits", "events wait")} unseen at ${name} ${remedy}`;
  return { kind: "queue_blocked", status: "delayed", cause };
}

/** Everything that is wrong with a running connection, worst first. */
export function healthIssuesOf(connection: Connection, inputs: HealthInputs): HealthIssue[] {
  const name = SENDER_NAMES[providerOf(connection).id];
  const { refusal, mailboxError, failedAcks, ackError, workerBehind, alerts } = inputs;
  const found: (HealthIssue | null | false | "" | undefined)[] = [
    callIssue(connection),
    webhookIssue(connection, name),
    refusal && {
      kind: "webhooks_refused",
      status: "failing",
      cause: `The last ${REFUSALS_IN_A_ROW} webhooks were refused. ${refusal}`,
    },
    mailboxError && {
      kind: "mailbox_failing",
      status: alerts.mailbox_failing ? "failing" : "delayed",
      cause: `The mailbox cannot be read. ${mailboxError}`,
    },
    workerBehind && {
      kind: "worker_behind",
      status: "delayed",
      cause: "Work on this connection is overdue. Check that a Herald worker is running, and look at its log.",
    },
    queueIssue(connection, inputs, name),
    failedAcks > 0 && {
      kind: "acks_failing",
      status: "delayed",
      cause: `${plural(failedAcks, "stored event")} could not be taken off the queue, and Herald keeps trying. ${ackError}`,
    },
    alerts.unusual_silence ? { kind: "unusual_silence", status: "delayed", cause: alerts.unusual_silence } : null,
  ];
  return found
    .flatMap((issue) => issue || [])
    .sort((a, b) => Number(b.status === "failing") - Number(a.status === "failing"));
}
