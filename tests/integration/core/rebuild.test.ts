import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { continueRebuilds } from "@/lib/core/problems/rebuild";
import { announceFinished } from "@/lib/core/problems/tasks";
import { withClient } from "@/lib/infra/db/connection";
import { db } from "@/lib/infra/db/database";
import { applySettings, settings } from "@/lib/infra/runtime/settings";
import { getOverview } from "@/lib/portfolio/overview/overview";
import { readBackup } from "@/lib/server/backup/format";
import { restoreBackup } from "@/lib/server/backup/restore";
import { useHerald } from "../../support/herald";

useHerald({ worker: false });

// The day after the database of release 0.1.0 was stored.
beforeAll(() => void vi.useFakeTimers({ toFake: ["Date"], now: new Date("2026-12-22T12:00Z") }));
afterAll(() => void vi.useRealTimers());

async function upgrade() {
  const backup = await readBackup("tests/releases/0.1.0/database.backup.gz");
  applySettings({ SECRET_KEY: backup.header.secretKey! });
  await withClient(settings().databaseUrl!, (client) => restoreBackup(client, backup, { replace: true }));
  return (await db().stateRebuild.findFirstOrThrow()).workspaceId;
}

const domain = (name: string) =>
  db().domain.findFirstOrThrow({ where: { name }, include: { problems: { where: { closedAt: null } } } });

const handledProblems = () =>
  db().problem.findMany({
    where: { OR: [{ dismissedAt: { not: null } }, { snoozedUntil: { not: null } }] },
    select: { id: true, dismissedAt: true, snoozedUntil: true, closedAt: true },
    orderBy: { id: "asc" },
  });

it.each(["kept", "purged"])("judges the domains of release 0.1.0 again, with their events %s", async (events) => {
  const workspaceId = await upgrade();
  const lastPosition = (await db().event.aggregate({ _max: { position: true } }))._max.position!;
  if (events === "purged") await db().event.deleteMany();
  await db().problem.updateMany({ where: { kind: "zone_invalid" }, data: { dismissedAt: new Date() } });
  const [handled, notes] = [await handledProblems(), await db().domainNote.findMany()];
  expect([handled.length, notes.length]).toEqual([2, 3]);

  // What that release stored for a list that kept a past date: active, and no problem.
  const { id: domainId, name } = await db().domain.findFirstOrThrow({
    where: { provider: "dnsimple", status: "active", autoRenew: true, problems: { none: {} } },
    orderBy: { name: "asc" },
  });
  const entry = await db().timelineEntry.findFirstOrThrow({ where: { domainId, provider: "dnsimple" } });
  const listed = { source: "sync", type: "herald.sync_expiry", category: "settings", outcome: "info" };
  await db().timelineEntry.create({
    data: {
      ...entry,
      ...listed,
      eventId: `${entry.eventId}x`,
      facts: { expiresOn: "2026-12-11" },
      occurredAt: new Date("2026-12-21T23:00Z"),
    },
  });
  expect(await domain("paperkite-toys.example")).toMatchObject({ status: "deleted", inPortfolio: false });

  await continueRebuilds();
  const progress = (await getOverview({ workspaceId, role: "viewer", name: "Test" })).rebuild;
  expect(progress).toMatchObject({ done: 250, total: 306 });
  while (await continueRebuilds());
  await announceFinished();

  expect((await domain(name)).problems).toMatchObject([{ kind: "overdue", severity: "critical" }]);
  expect(await domain("paperkite-toys.example")).toMatchObject({
    inPortfolio: true,
    problems: [{ kind: "redemption" }],
  });
  expect(await handledProblems()).toEqual(handled);
  expect(await db().domainNote.findMany()).toEqual(notes);

  const told = await db().delivery.findMany({
    where: { event: { position: { gt: lastPosition } } },
    include: { event: true, destination: true },
  });
  expect(told.map(({ destination, event }) => `${destination.name}: ${event.type}`).sort()).toEqual([
    "#domains: herald.problem_summary",
    "Billing system: herald.problem_summary",
    "Critical only: herald.problem_summary",
    "Daily digest: herald.problem_summary",
    // It is limited to a tag, which the summary lacks.
    "Key accounts: herald.problem_opened",
    "Old CRM: herald.problem_summary",
    "Support team: herald.problem_summary",
  ]);
  expect(told.find(({ event }) => event.domains.length === 0)?.event).toMatchObject({
    severity: "critical",
    summary: expect.stringMatching(/checked 306 domains again.*critical\): silverline-capital\.example/),
  });
});
