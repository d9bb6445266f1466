import { describe, expect, it, onTestFinished } from "vitest";
import { cleanUpConnections } from "@/lib/ingest/connections/delete";
import { reachWarning } from "@/lib/ingest/webhooks/webhook-url";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { decryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { healthOf, pollDue, pollOnSchedule, refusal, renewals, round, useSteppedHerald, withSetting } from "./support";

const herald = useSteppedHerald();
const SECRETS = { opensrs: "apiKey", opusdns: "apiKey", openprovider: "password", dnsimple: "accessToken" } as const;

async function standInOf<Id extends keyof typeof SECRETS>(provider: Id) {
  const standIn = await startStandIn[provider]();
  onTestFinished(() => standIn.close());
  return standIn as Awaited<ReturnType<(typeof startStandIn)[Id]>>;
}

describe.each(Object.entries(SECRETS) as [keyof typeof SECRETS, string][])("%s", (provider, secret) => {
  it("passes the test with values pasted among spaces, and nothing is saved", async () => {
    const ws = await herald.workspace();
    const { config } = await standInOf(provider);
    const pasted = Object.fromEntries(Object.entries(config).map(([name, value]) => [name, ` ${value}\t\r\n`]));
    expect(await ws.post("/connections/test", { provider, config: pasted })).toMatchObject({ ok: true });
    expect(await ws.list("/connections")).toEqual([]);
  });

  it("fails the test with advice that does not repeat the secret", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.connect(provider);
    const result = await ws.post(`/connections/${id}/test`, { config: { [secret]: "mistyped-secret" } });
    expect(result).toMatchObject({ ok: false, message: expect.stringMatching(/\. Check th/) });
    expect(result.message).not.toContain("mistyped-secret");
    expect(await ws.post(`/connections/${id}/test`, {})).toMatchObject({ ok: true });
  });

  it("keeps its secret encrypted, never shows it, and keeps it through an edit that leaves it blank", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    const edited = await ws.patch(`/connections/${id}`, { name: "Renamed", config: { [secret]: "" } });
    expect(edited).toMatchObject({ name: "Renamed", storedSecrets: expect.arrayContaining([secret]) });
    const { config } = await db().connection.findUniqueOrThrow({ where: { id } });
    const shown = JSON.stringify([edited, await ws.list("/connections"), await ws.list("/audit")]);
    expect(shown + Buffer.from(config).toString("latin1")).not.toContain(standIn.config[secret]);
    expect(await ws.post(`/connections/${id}/test`, {})).toMatchObject({ ok: true });
  });

  it("needs its secret again for another address or environment", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.connect(provider);
    const other = await standInOf(provider);
    for (const config of [{ baseUrl: other.config.baseUrl }, { environment: "sandbox" }]) {
      for (const [method, path] of [
        ["PATCH", ""],
        ["POST", "/test"],
      ] as const) {
        const { fields } = await refusal(ws, 422, method, `/connections/${id}${path}`, { config });
        expect(fields[`config.${secret}`]).toMatch(/enter this again/);
      }
    }
    const moved = await ws.patch(`/connections/${id}`, { config: other.config });
    expect(moved.config.baseUrl).toBe(other.config.baseUrl);
  });
});

it("names the key, allow-list, environment and port when OpenSRS refuses", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opensrs");
  standIn.faults.set("blocked_ip_401");
  const { message } = await ws.post(`/connections/${id}/test`, {});
  for (const cause of ["API key", "allow-list", "live and test", "55443"]) expect(message).toContain(cause);
});

it("offers live or sandbox as a choice for every provider with an API", async () => {
  const { data } = await (await herald.workspace()).get("/providers");
  const choosing = data.filter(({ fields }) => fields.some((field) => field.options?.[1].value === "sandbox"));
  expect(choosing.map(({ id }) => id)).toEqual(Object.keys(SECRETS));
});

it.each([
  [{ provider: "nobody" }, "provider"],
  [{ name: " " }, "name"],
  [{ pollSeconds: 0 }, "pollSeconds"],
  [{ ackMode: "sometimes" }, "ackMode"],
  [{ provider: "opensrs", config: { username: "shop" } }, "config.apiKey"],
  [{ provider: "dnsimple", config: { accountId: "a/1010" } }, "config.accountId"],
  [{ provider: "dnsimple", config: { baseUrl: "not an address" } }, "config.baseUrl"],
])("refuses %j and names the field", async (changes, field) => {
  const body = { provider: "coldmail", name: "Shop", ...changes };
  const { fields } = await refusal(await herald.workspace(), 422, "POST", "/connections", body);
  expect(Object.keys(fields)).toEqual([field]);
});

it("refuses a private API address, naming the setting that allows it", async () => {
  const ws = await herald.workspace();
  const { config, requests } = await standInOf("opusdns");
  withSetting("ALLOWED_PRIVATE_CIDRS", "");
  const { fields } = await refusal(ws, 422, "POST", "/connections/test", { provider: "opusdns", config });
  expect(fields["config.baseUrl"]).toContain("ALLOWED_PRIVATE_CIDRS");
  expect(requests).toEqual([]);
});

it("receives without credentials, and calls nobody", async () => {
  const ws = await herald.workspace();
  const connection = await ws.connect("openprovider", { config: { username: "", password: "" } });
  expect(await healthOf(ws, connection)).toMatchObject({ status: "waiting", cause: "No event has arrived yet." });
  await connection.standIn.tell("registered", { domain: "pushed.example" });
  await ws.events(1);
  await pollOnSchedule(connection);
  expect((await refusal(ws, 409, "POST", `/connections/${connection.id}/test`, {})).message).toMatch(/no API cred/);
  expect(connection.standIn.requests).toEqual([]);
  expect(await healthOf(ws, connection)).toMatchObject({ status: "healthy" });
});

it("says when providers cannot reach APP_URL", async () => {
  expect((await (await herald.workspace()).get("/providers")).reachWarning).toMatch(/not public.*set APP_URL/);
  expect(reachWarning("https://herald.internal")).toMatch(/not public/);
  expect(reachWarning("http://herald.example.com")).toMatch(/not HTTPS/);
  expect(reachWarning("https://herald.example.com:8443")).toBeNull();
});

it("never acknowledges at a new address what it read at the old", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opusdns", { ackMode: "manual" });
  await renewals(standIn, 1);
  await pollDue();
  const other = await standInOf("opusdns");
  await ws.patch(`/connections/${id}`, { config: other.config, ackMode: "auto" });
  await pollDue();
  expect(new Set(other.requests.map(({ method }) => method))).toEqual(new Set(["GET"]));
});

it("while paused polls nothing and holds webhooks back, and catches up on resuming", async () => {
  const ws = await herald.workspace();
  const [polled, pushed] = [await ws.connect("opensrs"), await ws.connect("coldmail")];
  for (const { id, standIn } of [polled, pushed]) {
    expect((await ws.patch(`/connections/${id}`, { paused: true })).health.status).toBe("paused");
    await standIn.tell("renewed", { domain: "later.example" });
  }
  await pollDue();
  expect(polled.standIn.requests).toEqual([]);
  expect((await refusal(ws, 409, "POST", `/connections/${polled.id}/poll`)).message).toMatch(/paused/);
  await expect.poll(() => db().message.count({ where: { workspaceId: ws.id, dueAt: { gt: new Date() } } })).toBe(1);
  await ws.events(0);

  for (const { id } of [polled, pushed]) await ws.patch(`/connections/${id}`, { paused: false });
  await pollDue();
  await ws.events(2);
});

describe("deleting", () => {
  async function deleted(history: string) {
    const ws = await herald.workspace();
    const [gone, other] = [await ws.connect("dnsimple"), await ws.connect("coldmail")];
    await gone.standIn.tell("registered", { domain: "only.example" });
    for (const { standIn } of [gone, other]) await standIn.tell("renewed", { domain: "both.example" });
    await ws.events(3);
    await ws.delete(`/connections/${gone.id}?history=${history}`);
    expect(await gone.standIn.emit({})).toBe(404);
    await round(cleanUpConnections);

    await refusal(ws, 404, "GET", `/connections/${gone.id}`);
    expect(gone.standIn.webhookUrls()).toEqual([]);
    const row = await db().connection.findUniqueOrThrow({ where: { id: gone.id } });
    expect([decryptJson(row.config), row.cleanUp]).toEqual([{}, null]);
    return ws;
  }

  it("can keep the events and timelines", async () => {
    const ws = await deleted("keep");
    expect(await ws.list("/events")).toHaveLength(3);
    expect(await ws.list("/domains/only.example/timeline")).toHaveLength(1);
  });

  it("can remove them, and leaves what other connections told", async () => {
    const ws = await deleted("remove");
    expect(await ws.list("/events")).toMatchObject([{ provider: "coldmail" }]);
    expect(await ws.list("/messages")).toHaveLength(1);
    expect(await ws.list("/events?q=renewed")).toHaveLength(1);
    expect(await db().searchWord.count({ where: { workspaceId: ws.id, word: "registered" } })).toBe(0);
    expect(await ws.list("/domains")).toMatchObject([{ name: "both.example" }]);
    expect(await ws.list("/domains/both.example/timeline")).toHaveLength(1);
  });

  it("leaves a manual queue alone, and shows no ACK as still to come", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("opensrs", { ackMode: "manual" });
    await renewals(standIn, 1);
    await pollDue();
    await ws.events(1);
    await ws.delete(`/connections/${id}`);
    await round(cleanUpConnections);
    expect(standIn.waiting()).toHaveLength(1);
    expect(await ws.list("/events")).toMatchObject([{ providerAck: "none" }]);
  });

  it("finishes when the provider does not answer", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("dnsimple");
    standIn.faults.set("html_502");
    await ws.delete(`/connections/${id}?history=remove`);
    await round(cleanUpConnections);
    expect(await db().connection.findUnique({ where: { id } })).toMatchObject({ cleanUp: null });
  });
});
