import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });

test("filters by action, kind, actor, target, time and words", async () => {
  const ws = await herald.workspace();
  const admin = await ws.as("admin");
  const key = await ws.post("/api-keys", { name: "100% Billing", scope: "read" });
  await admin.delete(`/api-keys/${key.id}`);
  await ws.webhook();
  await db().auditEntry.updateMany({ where: { actorId: admin.userId }, data: { at: new Date("2026-03-01T18:00Z") } });
  const actions = async (query: string) => (await ws.list(`/audit?${query}`)).map(({ action }) => action);

  expect(await actions("")).toEqual(["destination.created", "api_key.revoked", "api_key.created"]);
  expect(await actions("action=API_KEY")).toEqual(["api_key.revoked", "api_key.created"]);
  expect(await actions("action=api")).toEqual([]);
  expect(await actions("action=api_key.created")).toEqual(["api_key.created"]);
  expect(await actions(`actorId=${admin.userId}`)).toEqual(["api_key.revoked"]);
  expect(await actions(`targetId=${key.id}`)).toEqual(["api_key.revoked", "api_key.created"]);
  expect(await actions("from=2026-03-01&to=2026-03-01")).toEqual(["api_key.revoked"]);
  expect(await actions("q=billing+ADMIN-")).toEqual(["api_key.revoked"]);
  expect(await actions("q=%25")).toEqual(["api_key.revoked", "api_key.created"]);
  expect(await ws.get("/audit/choices")).toEqual({
    actions: ["api_key.created", "api_key.revoked", "destination.created"],
    actors: [admin, ws].map(({ userId, email }) => ({ id: userId, name: email })),
  });
});

test("exports every page of a filter, with formulas as text, and logs the export", async () => {
  const ws = await herald.workspace();
  const entries = Array.from({ length: 1100 }, (_, n) => ({
    id: newId("aud"),
    workspaceId: ws.id,
    actorName: "=1+1",
    action: "domain.muted",
    summary: `Muted "bücher${n}.example", for now`,
  }));
  await db().auditEntry.createMany({ data: entries });

  const csv = await ws.call("GET", "/audit/export?action=domain");
  const rows: Record<string, string>[] = parse(csv.text, { columns: true, bom: true });
  expect(rows.map((row) => row.Summary)).toEqual(entries.map(({ summary }) => summary).reverse());
  expect(rows[0]!.Actor).toBe("'=1+1");
  const json = await ws.get("/audit/export?action=domain&format=json");
  expect(json).toEqual(await ws.list("/audit?action=domain"));
  expect(await ws.list("/audit?action=audit.exported")).toHaveLength(2);
});
