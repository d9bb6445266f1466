import { raiseEvents } from "@/lib/core/events/raise";
import type { Connection } from "@/lib/generated/prisma/client";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { providerOf } from "@/lib/providers/config";
import type { AlertKind } from "@/lib/shared/model/connections";

const HEADLINES: Record<AlertKind, (subject: string) => string> = {
  credentials_failing: (subject) => `The credentials of ${subject} are refused`,
  provider_unreachable: (subject) => `Calls to ${subject} keep failing`,
  webhooks_refused: (subject) => `Herald is refusing the webhooks of ${subject}`,
  webhook_suppressed: (subject) => `The webhook of ${subject} is suppressed`,
  webhook_lost: (subject) => `The webhook of ${subject} was removed or replaced`,
  mailbox_failing: (subject) => `The mailbox of ${subject} cannot be read`,
  queue_blocked: (subject) => `The queue of ${subject} is blocked`,
  unusual_silence: (subject) => `${subject} is unusually quiet`,
};

/** Raises the alert's event, unless the alert is open already. */
export async function openAlert(connection: Connection, kind: AlertKind, cause: string): Promise<void> {
  const { id: connectionId, workspaceId, name } = connection;
  const provider = providerOf(connection).id;
  const subject = name.includes(SENDER_NAMES[provider]) ? name : `${name} (${SENDER_NAMES[provider]})`;
  await inTransaction(async (tx) => {
    const data = { connectionId, kind, cause, eventId: "" };
    const { count } = await tx.connectionAlert.createMany({ data, skipDuplicates: true });
    if (count === 0) return;
    const [event] = await raiseEvents(
      [
        {
          workspaceId,
          connectionId,
          provider,
          type: `herald.${kind}`,
          dedupeKey: newId("alr"),
          category: "account",
          outcome: kind === "unusual_silence" ? "info" : "failed",
          severity: "warning",
          summary: HEADLINES[kind](subject),
          details: [{ label: "Cause", value: cause }],
        },
      ],
      tx,
    );
    await tx.connectionAlert.updateMany({ where: { connectionId, kind }, data: { eventId: event?.id } });
    signal("connections", workspaceId, tx);
  });
}

/** Ends an alert, and takes its event out of the inbox if nobody has yet. */
export async function clearAlert({ id, workspaceId }: Connection, kind: string, note: string): Promise<void> {
  await inTransaction(async (tx) => {
    const where = { connectionId: id, kind };
    const alert = await tx.connectionAlert.findFirst({ where });
    if (!alert) return;
    await tx.connectionAlert.deleteMany({ where });
    await tx.event.updateMany({
      where: { id: alert.eventId, acknowledgedAt: null },
      data: { acknowledgedAt: new Date(), acknowledgedBy: "Herald", note },
    });
    signal("events", workspaceId, tx);
    signal("connections", workspaceId, tx);
  });
}
