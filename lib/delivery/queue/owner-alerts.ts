import { presentWithPayloads } from "@/lib/core/events/present";
import { composeMail } from "@/lib/delivery/channels/compose-mail";
import type { OwnerAlert } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { MailError, sendMail } from "@/lib/infra/mail/smtp";
import { loadMailServer } from "@/lib/infra/mail/workspace";
import { log } from "@/lib/infra/runtime/log";
import { fromNow, HOUR, SECOND } from "@/lib/shared/text/dates";

/** Tries are an hour apart, as the mail server may be refusing Herald's login. */
const MAX_ATTEMPTS = 24;

async function emailOwners(eventId: string): Promise<void> {
  const row = await db().event.findUnique({ where: { id: eventId } });
  const server = row && (await loadMailServer(row.workspaceId));
  if (!row || !server) return;
  const { timeZone, memberships } = await db().workspace.findUniqueOrThrow({
    where: { id: row.workspaceId },
    include: { memberships: { where: { role: "owner" }, select: { user: { select: { email: true } } } } },
  });
  const [event] = await presentWithPayloads([row]);
  if (!event) return;
  const mail = composeMail({ id: eventId, events: [event], occasion: "last_resort", timeZone }, {});
  await sendMail(server, { ...mail, id: eventId, to: memberships.map(({ user }) => user.email) });
}

async function attempt({ eventId, attemptCount }: OwnerAlert): Promise<void> {
  await db().ownerAlert.update({ where: { eventId }, data: { attemptCount: attemptCount + 1, dueAt: fromNow(HOUR) } });
  try {
    if (attemptCount < MAX_ATTEMPTS) await emailOwners(eventId);
    await db().ownerAlert.delete({ where: { eventId } });
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    log.warn({ eventId, cause: error.message }, "An alert could not be emailed to the workspace's owners");
  }
}

function nextDue(): Promise<OwnerAlert | null> {
  return db().ownerAlert.findFirst({ where: { dueAt: { lte: new Date() } }, orderBy: { dueAt: "asc" } });
}

/** Emails the owners each alert that routing found no destination for. Without a mail server it is only in the inbox. */
export const sendOwnerAlerts: Task = {
  name: "send owner alerts",
  everyMs: 5 * SECOND,
  async run() {
    if (!(await nextDue())) return false;
    return withLease("owner alerts", async () => {
      const alert = await nextDue();
      if (alert) await attempt(alert);
      return true;
    });
  },
};
