import { notFound, parseInput } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import { openChannel } from "@/lib/delivery/queue/channel";
import { recordSuccess } from "@/lib/delivery/queue/health";
import { retryNow } from "@/lib/delivery/queue/pending";
import { presentWithPayloads } from "@/lib/core/events/present";
import type { MailContent } from "@/lib/infra/mail/layout";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { composeJsonMail, composeMail } from "@/lib/delivery/channels/compose-mail";
import { mailStyle } from "@/lib/delivery/channels/kinds/email";
import { testEvent } from "./sample";
import type { TestResult } from "./schemas";

/** Sends a test at once, even to a destination that is off. Success ends the wait of its retries. */
export async function sendTest(actor: Actor, id: string): Promise<TestResult> {
  const channel = await openChannel(id);
  if (channel?.destination.workspaceId !== actor.workspaceId) throw notFound("destination");
  const sent = await channel.send({
    id: newId("dlv"),
    events: [testEvent(newId("evt"))],
    occasion: "test",
    requestedBy: actor.name,
  });
  const ok = sent.outcome === "succeeded";
  if (ok) {
    await recordSuccess(channel.destination);
    await inTransaction((tx) => retryNow(tx, actor.workspaceId, { id }));
  }
  return { ...sent, ok };
}

interface Preview extends MailContent {
  problem?: string;
  eventId: string | null;
}

/** The mail that these settings give for an event: the one named, else the newest, else the test event. */
export async function previewMail(
  { workspaceId }: Actor,
  input: { config: unknown; eventId?: string },
): Promise<Preview> {
  const style = parseInput(mailStyle, input.config, "config");
  const { timeZone } = await db().workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  const rows = await db().event.findMany({
    where: { workspaceId, id: input.eventId },
    orderBy: { occurredAt: "desc" },
    take: 1,
  });
  const [stored] = await presentWithPayloads(rows);
  if (input.eventId && !stored) throw notFound("event");
  const event = stored ?? testEvent("evt_example");
  const mail =
    style.format === "json"
      ? composeJsonMail(event)
      : composeMail({ id: "preview", events: [event], occasion: "live", timeZone }, style);
  return { ...mail, eventId: stored?.id ?? null };
}
