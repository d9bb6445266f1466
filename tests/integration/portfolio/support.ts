import { expect } from "vitest";
import { DEFAULT_NAMESERVERS } from "@/lib/server/sandbox/portfolio";
import type { HeldDomain, StandIn } from "@/lib/server/sandbox/types";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import type { TestWorkspace } from "../../support/herald";

export const inDays = (days: number) =>
  fromNow(days * DAY)
    .toISOString()
    .slice(0, 10);

export const numbered = (count: number) => Array.from({ length: count }, (_, n) => `shop${n}.example`);

/** Puts names on a stand-in's domain list, with no event. */
export function hold({ portfolio }: Pick<StandIn, "portfolio">, names: string[], values: Partial<HeldDomain> = {}) {
  const usual = { expiresOn: inDays(200), autoRenew: true, locked: true, nameservers: DEFAULT_NAMESERVERS };
  for (const name of names) portfolio.set(name, { ...usual, ...values });
}

/** Waits for the sync that was asked for to end, well or badly, and gives its state. */
export async function untilSynced(ws: TestWorkspace, { id }: { id: string }) {
  const state = () => ws.get(`/connections/${id}/sync`);
  await expect.poll(async () => (await state()).status).toMatch(/idle|failing/);
  return state();
}

export async function sync(ws: TestWorkspace, connection: { id: string }) {
  await ws.post(`/connections/${connection.id}/sync`);
  return untilSynced(ws, connection);
}

export function eventsOf(ws: TestWorkspace, where: { type?: string; source?: string }) {
  return db().event.findMany({ where: { workspaceId: ws.id, ...where }, orderBy: { position: "asc" } });
}

/** The types of the events that a destination is owed or was sent, in the order recorded. */
export async function toldTo({ id }: { id: string }) {
  const where = { deliveries: { some: { destinationId: id } } };
  return (await db().event.findMany({ where, orderBy: { position: "asc" } })).map(({ type }) => type);
}

/** Imports a file and waits until it has been applied. */
export async function importFile(ws: TestWorkspace, file: string | Buffer, query = "") {
  const { id } = await ws.post(`/imports?${query}`, file);
  await expect.poll(async () => (await ws.get(`/imports/${id}`)).finishedAt).not.toBeNull();
  return ws.get(`/imports/${id}`);
}

/** Each domain as `[name, expiry, tags, customer]`. */
export async function portfolioOf(ws: TestWorkspace) {
  return (await ws.list("/domains")).map(({ name, expiresOn, tags, customer }) => [name, expiresOn, tags, customer]);
}
