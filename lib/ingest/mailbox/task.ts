import { openAlert } from "@/lib/ingest/connections/alerts";
import { providerOf } from "@/lib/providers/config";
import type { Connection, Mailbox, Prisma } from "@/lib/generated/prisma/client";
import { withTimeout } from "@/lib/infra/runtime/deadline";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { collectMail } from "./collect";
import { MailboxError, withFolder } from "./imap";
import { decryptMailboxSettings } from "./settings";
import { CrashLoopError, withCrashGuard } from "@/lib/infra/jobs/crash-guard";

const CHECK_EVERY = MINUTE;
const LONGEST_WAIT = 15 * MINUTE;
/** A check that takes longer is cut off, and the next goes on from where it got to. */
const LONGEST_CHECK = 20 * MINUTE;
const ALERT_AFTER = 30 * MINUTE;

function due(): Prisma.MailboxWhereInput {
  return { nextCheckAt: { lte: fromNow(1) }, connection: { paused: false, deletedAt: null } };
}

async function record(
  { connectionId, revision }: Mailbox,
  data: Prisma.MailboxUpdateManyMutationInput,
): Promise<boolean> {
  return (await db().mailbox.updateMany({ where: { connectionId, revision }, data })).count === 1;
}

async function recordFailure(mailbox: Mailbox & { connection: Connection }, error: unknown): Promise<void> {
  const { connection, connectionId } = mailbox;
  const known = error instanceof MailboxError || error instanceof CrashLoopError ? error : undefined;
  if (!known) log.error({ err: error, connectionId }, "Checking a mailbox failed unexpectedly");
  const lastError = known?.message ?? "Herald failed while reading the mailbox. Its log has the cause.";
  const failingSince = mailbox.failingSince ?? new Date();
  const failingFor = Date.now() - failingSince.getTime();
  // Repeating a wrong password gets an account locked.
  const refused = error instanceof MailboxError && error.refusedSignIn;
  const wait = refused ? HOUR : Math.min(CHECK_EVERY + failingFor, LONGEST_WAIT);
  const current = await record(mailbox, {
    lastError,
    failingSince,
    nextCheckAt: fromNow(wait * (1 + Math.random() / 5)),
  });
  if (!current || !(refused || failingFor >= ALERT_AFTER)) return;
  await openAlert(connection, "mailbox_failing", lastError);
}

async function check(connectionId: string, stopping: AbortSignal): Promise<void> {
  // Read again under the lease, as another worker may just have checked it.
  const mailbox = await db().mailbox.findFirst({ where: { connectionId, ...due() }, include: { connection: true } });
  const email = mailbox && providerOf(mailbox.connection).email;
  if (!email) return;
  try {
    const until = withTimeout(stopping, LONGEST_CHECK);
    await withCrashGuard(`mailbox ${connectionId}`, () =>
      withFolder(decryptMailboxSettings(mailbox), until, (folder) => collectMail(mailbox, email, folder)),
    );
    await record(mailbox, {
      lastSuccessAt: new Date(),
      lastError: null,
      failingSince: null,
      nextCheckAt: fromNow(CHECK_EVERY),
    });
  } catch (error) {
    if (stopping.aborted) return;
    await recordFailure(mailbox, error);
  }
  await signal("connections", mailbox.connection.workspaceId);
}

export const checkMailboxes: Task = {
  name: "check mailboxes",
  everyMs: 5 * SECOND,
  wakeOn: ["connections"],
  async run({ spawn, stopping }) {
    // A deleted connection's row stays for its history, but its mailbox password must not.
    await db().mailbox.deleteMany({ where: { connection: { deletedAt: { not: null } } } });
    for (const { connectionId } of await db().mailbox.findMany({ where: due(), select: { connectionId: true } }))
      spawn(connectionId, () =>
        withLease(`mailbox ${connectionId}`, (lost) => check(connectionId, AbortSignal.any([stopping, lost]))),
      );
  },
};
