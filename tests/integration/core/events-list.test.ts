import { beforeAll, describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { raise } from "../../support/deliveries";
import { useHerald, type TestWorkspace } from "../../support/herald";

const herald = useHerald();

describe("filtering", () => {
  let ws: TestWorkspace;
  const names = new Map<string, string>();
  const EVENTS = {
    failed: {
      provider: "opensrs",
      category: "renewal",
      outcome: "failed",
      severity: "warning",
      summary: "Renewal of shop.example failed: 100% of the balance is spent",
      domains: ["shop.example"],
      externalId: "A_77",
      occurredAt: new Date("2026-03-01T00:00:00Z"),
    },
    leaving: {
      provider: "dnsimple",
      type: "herald.leaving",
      category: "transfer_out",
      outcome: "pending",
      severity: "critical",
      summary: "Transfer out of bücher.example has started",
      domains: ["xn--bcher-kva.example"],
      occurredAt: new Date("2026-03-01T23:59:59.999Z"),
    },
    old: {
      provider: "dnsimple",
      source: "sync",
      category: "renewal",
      summary: "Two domains were renewed",
      domains: ["myshop.example", "xn--bcher-kva.example"],
      history: true,
      occurredAt: new Date("2026-03-02T00:00:00Z"),
    },
  } satisfies Record<string, Parameters<typeof raise>[2]>;

  beforeAll(async () => {
    ws = await herald.workspace();
    await raise(await herald.workspace(), 1, EVENTS.failed);
    for (const [name, event] of Object.entries(EVENTS)) {
      const [id] = await raise(ws, 1, event);
      names.set(id!, name);
      if (name === "failed") await ws.post("/events/ack", { ids: [id] });
    }
    // Two of them open a problem. Its news would match many of the same filters, and has tests of its own.
    await db().event.deleteMany({ where: { workspaceId: ws.id, type: "herald.problem_opened" } });
  });

  it.each([
    ["", "old leaving failed"],
    ["provider=DNSimple", "old leaving"],
    ["provider=dnsimple&category=renewal", "old"],
    ["provider=opensrs&category=transfer_out", ""],
    ["severity=warning,critical", "leaving failed"],
    ["severity=warning&severity=info", "old failed"],
    ["outcome=failed", "failed"],
    ["source=sync", "old"],
    ["type=herald.leaving", "leaving"],
    ["connectionId=con_unknown", ""],
    ["acknowledged=true", "failed"],
    ["acknowledged=false", "old leaving"],
    ["acknowledged=false&inbox=true", "leaving"],
    ["domain=shop.example", "failed"],
    ["domain=BÜCHER.example.", "old leaving"],
    ["domain=xn--bcher-kva.example&severity=critical", "leaving"],
    ["from=2026-03-01&to=2026-03-01", "leaving failed"],
    ["from=2026-03-02T01:00:00+01:00", "old"],
    ["q=shop.example", "old failed"],
    ["q=  FAILED   renewal ", "failed"],
    ["q=failed transfer", ""],
    ["q=büch", "old leaving"],
    ["q=bu\u0308cher", "old leaving"],
    ["q=xn--bcher", "old leaving"],
    ["q=https://shop.example/", "old failed"],
    ["q=a_77", "failed"],
    ["q=100%25", "failed"],
    ["q=s_op", ""],
    ["q=sh%25ple", ""],
    ["q=' OR 1=1 --", ""],
  ])("lists and counts ?%s as [%s]", async (query, expected) => {
    const { data } = await ws.get(`/events?${query}`);
    expect(data.map(({ id }: { id: string }) => names.get(id)).join(" ")).toBe(expected);
    expect(await ws.get(`/events/counts?${query}`)).toMatchObject({ count: data.length, capped: false });
  });

  it("finds an event by its id", async () => {
    const [id] = names.keys();
    expect((await ws.get(`/events?q=${id}`)).data).toMatchObject([{ id }]);
  });

  it("stops counting at the maximum, and says so", async () => {
    expect(await ws.get("/events/counts?max=2")).toMatchObject({ count: 2, capped: true });
    expect(await ws.get("/events/counts?max=3")).toMatchObject({ count: 3, capped: false });
  });

  it.each([
    ["severity=urgent", 422, "severity"],
    ["acknowledged=maybe", 422, "acknowledged"],
    ["from=2026-02-30", 422, "from"],
    ["limit=501", 422, "limit"],
    [`q=${"a".repeat(201)}`, 422, "q"],
    ["cursor=abc", 400, "cursor"],
  ])("refuses ?%s and names the field", async (query, status, field) => {
    const reply = await ws.call("GET", `/events?${query}`);
    expect(reply.status).toBe(status);
    expect(Object.keys(reply.body.error.fields)).toEqual([expect.stringMatching(`^${field}`)]);
  });
});

describe("paging", () => {
  it.each(["", "q=happened", "category=other&severity=info"])(
    "neither skips nor repeats events of one instant while others arrive (?%s)",
    async (query) => {
      const ws = await herald.workspace();
      const older = await raise(ws, 4, { occurredAt: new Date("2026-01-01") });
      const newer = await raise(ws, 5, { occurredAt: new Date("2026-01-02") });
      const seen = [];
      for (let cursor = ""; cursor !== null;) {
        const page = await ws.get(`/events?${query}&limit=3&cursor=${cursor}`);
        seen.push(...page.data.map(({ id }: { id: string }) => id));
        cursor = page.nextCursor;
        await raise(ws);
      }
      expect(seen).toEqual([...older, ...newer].reverse());
    },
  );
});

describe("one event", () => {
  it("has its payload, which the list leaves out", async () => {
    const ws = await herald.workspace();
    const [id] = await raise(ws, 1, { payload: { order: 7 } });
    expect(await ws.get(`/events/${id}`)).toMatchObject({
      id,
      payload: { order: 7 },
      messageId: null,
      providerAck: "none",
    });
    expect((await ws.get("/events")).data[0]).not.toHaveProperty("payload");
  });

  it("names its message only while that is kept", async () => {
    const ws = await herald.workspace();
    const { webhookUrl } = await ws.connect("dnsimple");
    const body = JSON.stringify({
      name: "domain.renew",
      request_identifier: "r1",
      data: { domain: { name: "shop.example" } },
    });
    await fetch(webhookUrl, { method: "POST", body });
    const [event] = await ws.events(1);
    expect(await ws.get(`/events/${event!.id}`)).toMatchObject({
      source: "webhook",
      messageId: expect.stringMatching(/^msg_/),
    });
    await db().message.deleteMany({ where: { workspaceId: ws.id } });
    expect((await ws.get(`/events/${event!.id}`)).messageId).toBeNull();
  });

  it("is not found from another workspace", async () => {
    const [id] = await raise(await herald.workspace());
    expect((await (await herald.workspace()).call("GET", `/events/${id}`)).status).toBe(404);
  });
});
