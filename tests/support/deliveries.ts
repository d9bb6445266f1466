import { randomUUID } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { raiseEvents, type HeraldEvent } from "@/lib/core/events/raise";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import type { TestWorkspace } from "./herald";

/** Records `count` events in one transaction, with no provider involved, and gives their ids. */
export async function raise(ws: TestWorkspace, count = 1, changes: Partial<HeraldEvent> = {}) {
  const events = Array.from({ length: count }, (_, n) => ({
    workspaceId: ws.id,
    connectionId: null,
    provider: "herald" as const,
    type: "herald.example" as const,
    dedupeKey: randomUUID(),
    category: "other" as const,
    summary: `Something happened to shop${n}.example`,
    domains: [`shop${n}.example`],
    ...changes,
  }));
  return (await raiseEvents(events)).map(({ id }) => id);
}

export function deliveriesTo(destinationId: string) {
  return db().delivery.findMany({
    where: { destinationId },
    include: { attempts: { orderBy: { id: "asc" } } },
    orderBy: { id: "asc" },
  });
}

/** Waits until a destination has `count` deliveries in this state. */
export function untilDeliveries(
  destinationId: string,
  count: number,
  where: { status?: string; attemptCount?: number },
) {
  return expect.poll(() => db().delivery.count({ where: { destinationId, ...where } })).toBe(count);
}

/** Makes a destination's waiting deliveries due, as if time had passed. */
export async function makeDue(
  ws: TestWorkspace,
  destinationId: string,
  data: { attemptCount?: number; createdAt?: Date } = {},
) {
  await db().delivery.updateMany({
    where: { destinationId, status: "pending" },
    data: { ...data, dueAt: new Date(0) },
  });
  await signal("deliveries", ws.id);
}

/** Gives the workspace a mail server of its own for the running test. */
export async function useMailServer(ws: TestWorkspace) {
  const server = await startMailServer();
  onTestFinished(() => server.close());
  await ws.put("/mail-server", { host: "127.0.0.1", port: server.port, security: "none", from: "herald@shop.example" });
  return server;
}
