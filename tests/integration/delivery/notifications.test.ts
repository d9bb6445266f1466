import { expect, it } from "vitest";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { db } from "@/lib/infra/db/database";
import { raise, useMailServer } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();

const pathOf = (connection: { id: string }) => `/connections/${connection.id}/notifications`;
const rowOf = (settings: { types: { type: string }[] }, type: string) =>
  settings.types.find((row) => row.type === type);

it.each(PROVIDER_IDS)("lists the catalogue of %s in its order, with a last row for the rest", async (provider) => {
  const ws = await herald.workspace();
  const { types } = await ws.get(pathOf(await ws.connect(provider)));
  const names = types.map(({ type }) => type);
  expect(names.slice(0, providers[provider].catalogue.length)).toEqual(
    providers[provider].catalogue.map(({ type }) => type),
  );
  expect(names.at(-1)).toBe("*");
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
});

it("applies a toggle to the next event, and records the event all the same", async () => {
  const ws = await herald.workspace();
  const connection = await ws.connect("dnsimple");
  const { id: destinationId, receiver } = await ws.webhook();
  const send = (type: string) =>
    connection.standIn.emit(connection.standIn.payloadFor(type, { domain: "shop.example" }));
  const rules = [destinationId, "inbox"].map((id) => ({
    type: " Zone_Record.Create ",
    destinationId: id,
    enabled: false,
  }));
  await ws.patch(pathOf(connection), { rules });
  await send("zone_record.create");
  await send("domain.transfer");
  const [muted] = await ws.events(2);
  expect(muted).toMatchObject({
    domains: ["shop.example"],
    inInbox: false,
    routing: { [destinationId]: "toggled_off" },
  });
  expect(await db().delivery.count({ where: { destinationId } })).toBe(1);

  const settings = await ws.patch(pathOf(connection), { rules: [{ ...rules[0], enabled: null }] });
  expect(rowOf(settings, "zone_record.create")).toMatchObject({
    enabled: { inbox: false, [destinationId]: true },
    lastReceivedAt: expect.any(String),
  });
  await send("zone_record.create");
  await expect
    .poll(() => receiver.requests.map(({ body }) => JSON.parse(body.toString()).data.type).sort())
    .toEqual(["domain.transfer", "zone_record.create"]);
});

it("lets cells that nobody set follow the destination, and keeps those that were set", async () => {
  const ws = await herald.workspace();
  const connection = await ws.connect("opensrs");
  const { id } = await ws.webhook({ notifyOn: "important" });
  const on = (settings) => settings.types.filter(({ enabled }) => enabled[id]).map(({ type }) => type);
  const before = await ws.get(pathOf(connection));
  expect(on(before)).toEqual(before.types.filter(({ important }) => important).map(({ type }) => type));
  await ws.patch(pathOf(connection), { rules: [{ type: "DOMAIN.RENEWED", destinationId: id, enabled: true }] });
  await ws.patch(`/destinations/${id}`, { notifyOn: "none" });
  expect(on(await ws.get(pathOf(connection)))).toEqual(["DOMAIN.RENEWED"]);
});

it("says what to tick in the provider's own panel", async () => {
  const ws = await herald.workspace();
  const connection = await ws.connect("opensrs");
  const { id } = await ws.webhook({ notifyOn: "none" });
  const rules = providers.opensrs.catalogue.map(({ type }) => ({
    type,
    destinationId: "inbox",
    enabled: type === "DOMAIN.EXPIRED",
  }));
  const { panel } = await ws.patch(pathOf(connection), {
    rules: [...rules, { type: "DOMAIN.RENEWED", destinationId: id, enabled: true }],
  });
  expect(panel.tick.sort()).toEqual(["DOMAIN.EXPIRED", "DOMAIN.RENEWED"]);
  expect((await ws.get(pathOf(await ws.connect("dnsimple")))).panel).toBeNull();
});

it("saves nothing when one rule names an unknown type or another workspace's destination", async () => {
  const [ws, other] = [await herald.workspace(), await herald.workspace()];
  const connection = await ws.connect("opensrs");
  const good = { type: "DOMAIN.RENEWED", destinationId: "inbox", enabled: false };
  for (const [field, value] of [
    ["type", "DOMAIN.RENEWD"],
    ["destinationId", (await other.webhook()).id],
  ]) {
    const { status, body } = await ws.call("PATCH", pathOf(connection), {
      rules: [good, { ...good, [field!]: value }],
    });
    expect([status, Object.keys(body.error.fields)]).toEqual([422, [`rules.1.${field}`]]);
  }
  expect((await ws.get(pathOf(connection))).rules).toEqual([]);
});

it("lets a member set their personal destination and no other", async () => {
  const ws = await herald.workspace();
  const connection = await ws.connect("opensrs");
  const [member, colleague] = [await ws.as("member"), await ws.as("member")];
  const [own, theirs] = [await member.put("/me/destination", {}), await colleague.put("/me/destination", {})];
  const statusFor = async (destinationId: string) =>
    (await member.call("PATCH", pathOf(connection), { rules: [{ type: "*", destinationId, enabled: true }] })).status;
  expect(await Promise.all([own.id, theirs.id, "inbox", (await ws.webhook()).id].map(statusFor))).toEqual([
    200, 403, 403, 403,
  ]);
});

it("copies settings between connections to one provider only", async () => {
  const ws = await herald.workspace();
  const [source, target, foreign] = [
    await ws.connect("dnsimple"),
    await ws.connect("dnsimple"),
    await ws.connect("coldmail"),
  ];
  const rules = [{ type: "domain.renew", destinationId: "inbox", enabled: false }];
  await ws.patch(pathOf(source), { rules });
  await ws.patch(pathOf(target), { rules: [{ type: "*", destinationId: "inbox", enabled: false }] });
  expect((await ws.post(`${pathOf(target)}/copy`, { fromConnectionId: source.id })).rules).toEqual(rules);
  expect((await ws.call("POST", `${pathOf(foreign)}/copy`, { fromConnectionId: source.id })).status).toBe(422);
});

it("has toggles of their own for events with no connection", async () => {
  const [ws, other] = [await herald.workspace(), await herald.workspace()];
  const [quiet, chosen] = [await ws.webhook(), await ws.webhook({ notifyOn: "none" })];
  const type = "herald.expiry_reminder";
  const rules = [
    { type, destinationId: quiet.id, enabled: false },
    { type, destinationId: chosen.id, enabled: true },
  ];
  await ws.patch("/workspace/notifications", { rules });
  const [id] = await raise(ws, 1, { type });
  expect(await db().delivery.findMany({ where: { eventId: id } })).toMatchObject([{ destinationId: chosen.id }]);

  const settings = await ws.get("/workspace/notifications");
  expect(rowOf(settings, type)).toMatchObject({ enabled: { [quiet.id]: false }, lastReceivedAt: expect.any(String) });
  expect(rowOf(settings, "herald.destination_failing")).toMatchObject({ alert: true });
  expect(rowOf(settings, "herald.unusual_silence")).toBeUndefined();
  expect((await (await ws.as("member")).call("PATCH", "/workspace/notifications", { rules })).status).toBe(403);
  expect((await other.call("PATCH", "/workspace/notifications", { rules })).status).toBe(422);
  await ws.delete(`/destinations/${quiet.id}`);
  expect((await ws.get("/workspace/notifications")).rules).toEqual([rules[1]]);
});

it("emails the owners when the only destination is the failing one", async () => {
  const ws = await herald.workspace();
  const mail = await useMailServer(ws);
  await ws.as("admin");
  const { id: about } = await ws.webhook();
  const [id] = await raise(ws, 1, { type: "herald.destination_failing", about, domains: [] });
  await expect.poll(() => mail.messages.map(({ recipients }) => recipients)).toEqual([[ws.email]]);
  expect(mail.messages[0]?.text).toContain("no destination could get this alert");
  await expect.poll(() => db().ownerAlert.count({ where: { eventId: id } })).toBe(0);
});
