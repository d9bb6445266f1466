import { describe, expect, it } from "vitest";
import { storyteller } from "../../support/domain-events";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { workbookOf } from "../../support/workbook";
import { step } from "../../unit/core/state/stories";
import { importFile, inDays, portfolioOf, toldTo } from "./support";

const herald = useHerald();

const problemsOf = async (ws: TestWorkspace, name: string) =>
  (await ws.get(`/domains/${name}`)).problems.map(({ kind, severity }) => `${kind} ${severity}`);
const current = async (ws: TestWorkspace) => (await ws.list("/domains?inPortfolio=true")).map(({ name }) => name);

async function holdAtProvider(ws: TestWorkspace, expiries: Record<string, string>) {
  const { tell } = await storyteller(ws);
  for (const [name, expiresOn] of Object.entries(expiries))
    await tell(name, [step("renewal", "succeeded", { status: "active", expiresOn })], { occurredAt: new Date(1000) });
}

describe("a registrar's export", () => {
  const file = [
    "Domain Name,Expiration Date,Renew by,Auto-renew,Status,Registrar",
    `safe.example,${inDays(5)},,On,Active,Example Names`,
    `lapsing.example,${inDays(5)},,Off,Active,`,
    `lapsed.example,${inDays(-6)},,Off,Expired,`,
    `stopped.example,${inDays(99)},${inDays(50)},On,Suspended,`,
    `held.example,${inDays(5)},,Off,Expired,`,
  ].join("\n");

  it("opens warnings, never overrules a provider, and changes nothing the second time", async () => {
    const ws = await herald.workspace();
    await holdAtProvider(ws, { "held.example": inDays(370) });
    await importFile(ws, file);
    const names = ["safe", "lapsing", "lapsed", "stopped", "held"];
    expect(await Promise.all(names.map((name) => problemsOf(ws, `${name}.example`)))).toEqual([
      [],
      ["deadline_near warning"],
      ["expired warning"],
      ["suspended warning"],
      [],
    ]);
    expect(await ws.get("/domains/safe.example")).toMatchObject({ status: "active", registrar: "Example Names" });
    expect(await ws.get("/domains/stopped.example")).toMatchObject({ deadline: inDays(50) });
    expect(await ws.get("/domains/held.example")).toMatchObject({ status: "active", expiresOn: inDays(370) });
    expect(await importFile(ws, file)).toMatchObject({ total: 0, unchanged: 5 });

    await ws.post("/domains", { names: ["lapsed.example"], expiresOn: inDays(100) });
    expect(await problemsOf(ws, "lapsed.example")).toEqual([]);
  });

  it("has every row accounted for in its preview, and a subdomain's registration offered", async () => {
    const ws = await herald.workspace();
    const book = workbookOf({
      Domains: [
        ["Ours"],
        ["Domain", "Status"],
        ["a.example"],
        ["b.example", "Cancelled"],
        ["shop.c.example"],
        ["co.uk"],
      ],
    });
    expect(await ws.post("/imports/preview", book)).toMatchObject({
      counts: { new: 1, changed: 0, unchanged: 0, repeated: 0, left_out: 1, refused: 2 },
      layoutRows: 2,
      subdomains: 1,
      errors: [
        { message: expect.stringContaining("registration is c.example") },
        { message: expect.stringContaining("suffix") },
      ],
    });
    expect(await importFile(ws, book, "subdomains=registration")).toMatchObject({ leftOut: 1, refused: 1 });
    expect(await current(ws)).toEqual(["a.example", "c.example"]);
  });

  it("is imported with a warning when its dates are not read", async () => {
    const ws = await herald.workspace();
    const job = await importFile(ws, "Domain,Created\na.example,2020-01-01");
    expect(job).toMatchObject({ done: 1, comparison: null, warning: expect.stringContaining("“Created” holds dates") });
  });
});

it("compares a billing export with what the providers hold, and exports each list", async () => {
  const ws = await herald.workspace();
  const date = "2031-05-10";
  await holdAtProvider(ws, {
    "agreed.example": date,
    "late.example": date,
    "free.example": date,
    "quit.example": date,
  });
  await ws.post("/domains", { names: ["own.example", "elsewhere.example"] });
  const file = [
    "Client Name,Domain Name,Next Due Date,Status",
    "A,agreed.example,2031-05-11,Active",
    "=B,late.example,2032-05-10,Active",
    "C,quit.example,2031-05-10,Cancelled",
    "D,elsewhere.example,2031-05-10,Active",
    "D,elsewhere.example,2031-05-10,Active",
  ].join("\n");
  const { id, comparison } = await importFile(ws, file);
  expect(comparison).toEqual({ not_held: 1, not_billed: 2, dates_differ: 1 });
  const path = `/imports/${id}/comparison`;
  expect((await ws.get(`${path}?list=not_held`)).data).toMatchObject([{ name: "elsewhere.example", customer: "D" }]);
  const { data, nextCursor } = await ws.get(`${path}?list=not_billed&limit=1`);
  const next = await ws.get(`${path}?list=not_billed&cursor=${nextCursor}`);
  expect([...data, ...next.data].map(({ name }) => name)).toEqual(["free.example", "quit.example"]);
  const { text } = await ws.call("GET", `${path}/export?list=dates_differ`);
  expect(text).toContain("late.example,'=B,2032-05-10,2031-05-10,");

  // What the first import stated does not pass for the provider's word in the second.
  expect((await importFile(ws, file)).comparison).toEqual(comparison);
  expect((await ws.call("GET", `${path}?list=not_held`)).status).toBe(404);
});

describe("by hand", () => {
  it("adds names in any spelling, corrects their dates, and notifies nobody", async () => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const names = ["BÜCHER.example.", "https://www.a.example/x", "a.example"];
    const entry = { names, expiresOn: "2031-03-01", tags: ["VIP"], customer: "Acme" };
    const stored = ["xn--bcher-kva.example", "a.example"];
    expect(await ws.post("/domains", entry)).toEqual({ added: stored, updated: [], unchanged: [] });
    expect(await ws.post("/domains", entry)).toEqual({ added: [], updated: [], unchanged: stored });
    await ws.post("/domains", { names: ["a.example"], expiresOn: "2031-01-03" });
    expect(await portfolioOf(ws)).toEqual([
      ["a.example", "2031-01-03", ["vip"], "Acme"],
      ["xn--bcher-kva.example", "2031-03-01", ["vip"], "Acme"],
    ]);
    expect(await toldTo(destination)).toEqual([]);
  });

  it.each([
    [{ names: ["a.example", "nodot"] }, "“nodot” is not a domain name"],
    [{ names: ["a.example", "co.uk"] }, "co.uk is a suffix"],
    [{ names: ["2.0.192.in-addr.arpa"] }, "reverse DNS zone"],
    [{ names: ["ns1.example.uk.net"] }, "Its registration is example.uk.net"],
    [{ names: ["a.example"], expiresOn: "2031-02-30" }, "expiresOn"],
    [{ names: [] }, "at least one"],
    [{ names: Array(1001).fill("a.example") }, "At most 1,000"],
  ])("refuses wrong entry %# whole", async (entry, cause) => {
    const ws = await herald.workspace();
    const { status, body } = await ws.call("POST", "/domains", entry);
    expect([status, body.error.message, await portfolioOf(ws)]).toEqual([422, expect.stringContaining(cause), []]);
  });

  it("removes a domain with its problems, keeps its history, and brings it back as it was", async () => {
    const ws = await herald.workspace();
    await importFile(ws, `Domain,Expiry,Status,Tags\na.example,${inDays(-3)},Expired,vip`);
    await ws.call("DELETE", "/domains/A.example");
    expect(await ws.get("/domains/a.example")).toMatchObject({ inPortfolio: false, problems: [], tags: ["vip"] });
    expect((await ws.call("DELETE", "/domains/a.example")).status).toBe(200);
    const timeline = await ws.list("/domains/a.example/timeline");
    expect(timeline.filter(({ source }) => source === "import").map(({ type }) => type)).toEqual([
      "herald.domain_removed",
      "herald.domain_imported",
    ]);
    expect((await ws.post("/domains", { names: ["a.example"] })).added).toEqual(["a.example"]);
    expect(await ws.get("/domains/a.example")).toMatchObject({ inPortfolio: true, expiresOn: inDays(-3) });
    expect(await problemsOf(ws, "a.example")).toEqual(["expired warning"]);
  });

  it("removes many, but none that a provider holds or comes to hold", async () => {
    const ws = await herald.workspace();
    await ws.post("/domains", { names: ["a.example", "b.example", "held.example"], tags: ["old"] });
    await ws.post("/domains", { names: ["other.example"] });
    await holdAtProvider(ws, { "held.example": "2031-01-01" });
    expect((await ws.call("DELETE", "/domains/held.example")).status).toBe(409);
    expect((await ws.call("DELETE", "/domains/unheard-of.example")).status).toBe(404);
    expect(await ws.post("/domains/remove", { filter: { tag: "old" } })).toEqual({
      removed: ["a.example", "b.example"],
      kept: 1,
    });
    await holdAtProvider(ws, { "b.example": "2031-01-01" });
    expect(await current(ws)).toEqual(["b.example", "held.example", "other.example"]);
  });

  it("removes a name that a provider's event merely named", async () => {
    const ws = await herald.workspace();
    const { tell } = await storyteller(ws);
    await tell("named.example", [step("other", "info", {})]);
    expect(await current(ws)).toEqual(["named.example"]);
    await ws.call("DELETE", "/domains/named.example");
    expect(await current(ws)).toEqual([]);
  });
});

it("marks the workspace's event types that are about domains", async () => {
  const { types } = await (await herald.workspace()).get("/workspace/notifications");
  const marked = types.filter(({ ofDomains }) => ofDomains).map(({ type }) => type);
  expect(marked).toEqual(
    expect.arrayContaining(["herald.expiry_reminder", "herald.problem_opened", "herald.registry_registrar"]),
  );
  expect(marked).not.toContain("herald.backup_failed");
});
