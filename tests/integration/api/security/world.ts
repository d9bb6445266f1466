import { vi } from "vitest";
import { pool } from "@/lib/infra/db/database";
import type { TestWorkspace, useHerald } from "../../../support/herald";

export const DOMAIN = "only-here.example";
export const CSV = `name,expiry\nimported.example,2031-05-20\n`;

export type Person = Awaited<ReturnType<TestWorkspace["as"]>>;
export type SeededWorkspace = Awaited<ReturnType<typeof seedWorkspace>>;

/** A workspace with one of everything that a route can name. The worker is stopped afterwards, so that the data stops changing. */
export async function seedWorkspace(herald: ReturnType<typeof useHerald>, ws: TestWorkspace) {
  const destination = await ws.webhook();
  destination.receiver.answerWith(500);
  const pushed = await ws.connect("openprovider");
  const polled = await ws.connect("opusdns");
  const mailed = await ws.connect("opensrs");
  const unsigned = await ws.connect("dnsimple");
  await pushed.standIn.tell("registration_failed", { domain: DOMAIN });
  const first = (path: string): Promise<string> => vi.waitUntil(async () => (await ws.get(path)).data[0]?.id, 60_000);
  const eventId = await first(`/events?domain=${DOMAIN}`);
  const problemId = await first("/problems");
  const deliveryId = await first(`/deliveries?eventId=${eventId}`);
  const messageId = await first("/messages");
  await herald.stopWorker();
  const upload = JSON.stringify(pushed.standIn.payloadFor("registrationFailed", { domain: DOMAIN }));
  const uploadId: string = (await ws.post(`/connections/${pushed.id}/uploads`, upload)).id;
  const importId: string = (await ws.post("/imports?billing=true", CSV)).id;
  const replayId: string = (await ws.post("/events/replay", { ids: [eventId] })).replayId;
  const ids = { eventId, problemId, deliveryId, messageId, uploadId, importId, replayId };
  return { ws, destination, pushed, polled, mailed, unsigned, upload, ...ids };
}

let everyRow: string | undefined;

/** Every row of every table as text, less the times of last use, which merely asking changes. */
export async function allRows(): Promise<string[]> {
  everyRow ??= (await pool().query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).rows
    .map(
      ({ tablename }) =>
        `SELECT '${tablename} ' || (to_jsonb(t) - '{lastSeenAt,lastUsedAt}'::text[])::text AS line FROM "${tablename}" t`,
    )
    .join(" UNION ALL ");
  return (await pool().query({ name: "every row", text: everyRow })).rows.map(({ line }) => line);
}
