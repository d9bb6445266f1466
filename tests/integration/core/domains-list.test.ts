import { domainToASCII } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { storyteller } from "../../support/domain-events";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { at, expired, left, registered, renewed, step, synced } from "../../unit/core/state/stories";

const herald = useHerald({ worker: false });
const BUECHER = "xn--bcher-kva.example";

async function portfolio() {
  const ws = await herald.workspace();
  const { tell } = await storyteller(ws);
  await tell(BUECHER, [registered, renewed]);
  await tell("alpha.example", [at("b", registered)]);
  await tell("lapsed.example", [registered, expired]);
  await tell("gone.example", [registered, left]);
  await tell("never.example", [step("registration", "failed")]);
  await tell("undated.example", [synced({ status: "active", autoRenew: true })]);
  return { ws, tell };
}

async function namesAt(ws: TestWorkspace, query: string) {
  return (await ws.list(`/domains?${query}`)).map(({ name }) => name.replace(".example", ""));
}

describe("the list", () => {
  let ws: TestWorkspace;
  beforeAll(async () => void ({ ws } = await portfolio()));

  it.each(["bücher.example", "BÜCHER.example.", "bu\u0308cher.example", BUECHER])(
    "finds one domain as %s",
    async (spelling) => {
      const encoded = encodeURIComponent(spelling);
      expect(await ws.list(`/domains?q=${encoded}`)).toMatchObject([{ name: BUECHER, unicodeName: "bücher.example" }]);
      expect(await ws.list(`/domains/${encoded}/timeline`)).toHaveLength(2);
    },
  );

  it.each([
    ["q=%C3%BCch", ["xn--bcher-kva"]],
    ["q=xn--bch", ["xn--bcher-kva"]],
    ["q=https://www.alpha.example/shop", ["alpha"]],
    ["q=%25", []],
    ["inPortfolio=false", ["gone", "never"]],
    ["status=EXPIRED", ["lapsed"]],
    ["provider=openprovider", ["alpha"]],
    ["autoRenew=true", ["undated"]],
    ["dueFrom=2028-12-06&dueTo=2028-12-06", ["xn--bcher-kva"]],
    ["problem=any", ["lapsed", "never"]],
    ["problem=critical", ["lapsed"]],
  ])("filters by %s", async (query, names) => {
    expect(await namesAt(ws, query)).toEqual(names);
    expect(await ws.get(`/domains/count?${query}`)).toEqual({ count: names.length });
  });

  it.each([
    ["sort=name&order=desc", "xn--bcher-kva undated never lapsed gone alpha"],
    ["sort=unicodeName", "alpha xn--bcher-kva gone lapsed never undated"],
    ["sort=deadline", "alpha gone lapsed xn--bcher-kva never undated"],
    ["sort=deadline&order=desc", "xn--bcher-kva lapsed gone alpha undated never"],
    ["sort=lastEventAt&order=desc", "xn--bcher-kva lapsed gone undated never alpha"],
  ])("pages one at a time with %s", async (query, expected) => {
    const names = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await ws.get(`/domains?${query}&limit=1&cursor=${cursor}`);
      names.push(page.data[0].name.replace(".example", ""));
      cursor = page.nextCursor;
    }
    expect(names.join(" ")).toBe(expected);
  });

  it("sorts accented letters with their plain ones", async () => {
    const other = await herald.workspace();
    const names = ["bücher", "buzz", "école", "eden", "øl", "om", "zebra"].map((name) => `${name}.example`);
    const { tell } = await storyteller(other);
    for (const name of names.toReversed()) await tell(domainToASCII(name), [registered]);
    expect((await other.list("/domains?sort=unicodeName")).map(({ unicodeName }) => unicodeName)).toEqual(names);
  });

  it.each([
    ["/domains?dueTo=2027-02-30", 422],
    ["/domains?sort=colour", 422],
    ["/domains?cursor=nonsense", 400],
    ["/domains/not%20a%20name", 404],
    ["/domains/unheard-of.example/timeline", 404],
  ])("refuses %s", async (path, status) => {
    expect((await ws.call("GET", path)).status).toBe(status);
  });

  it("shows nothing to another workspace", async () => {
    const other = await herald.workspace();
    expect(await other.list("/domains")).toEqual([]);
    expect((await other.call("GET", "/domains/alpha.example")).status).toBe(404);
    expect(await other.post("/domains/labels", { names: ["alpha.example"], customer: "Theirs" })).toEqual({ count: 0 });
  });
});

describe("tags and customers", () => {
  it("change for chosen names or a whole filter, and stay through later events", async () => {
    const { ws, tell } = await portfolio();
    expect(await ws.post("/domains/labels", { filter: { inPortfolio: true }, addTags: [" VIP ", "old"] })).toEqual({
      count: 4,
    });
    await ws.post("/domains/labels", {
      names: ["BÜCHER.example"],
      addTags: ["vip"],
      removeTags: ["old"],
      customer: "Bookshop",
    });
    await tell(BUECHER, [renewed]);
    expect(await ws.list("/domains?customer=Bookshop")).toMatchObject([{ name: BUECHER, tags: ["vip"] }]);
    expect(await namesAt(ws, "tag=OLD")).toEqual(["alpha", "lapsed", "undated"]);
    expect(await ws.get("/domains/labels")).toEqual({ tags: ["old", "vip"], customers: ["Bookshop"] });
    expect(await ws.patch(`/domains/${BUECHER}`, { customer: "" })).toMatchObject({ customer: null, tags: ["vip"] });
  });

  it("are left alone by a misspelt filter, and by a change that would give a domain too many", async () => {
    const { ws } = await portfolio();
    await ws.patch("/domains/alpha.example", { tags: Array.from({ length: 50 }, (_, index) => `t${index}`) });
    for (const filter of [{ stauts: "expired" }, {}]) {
      expect((await ws.call("POST", "/domains/labels", { filter, addTags: ["new"] })).status).toBe(422);
    }
    expect(await namesAt(ws, "tag=new")).toEqual([]);
  });
});

describe("muting", () => {
  it("records events without telling anyone, until it is lifted", async () => {
    const { ws, tell } = await portfolio();
    await ws.webhook();
    const deliveries = () => db().delivery.count({ where: { workspaceId: ws.id } });
    await ws.patch("/domains/alpha.example", { mutedUntil: "forever" });
    expect(await namesAt(ws, "muted=true")).toEqual(["alpha"]);
    await tell("alpha.example", [at("b", renewed)]);
    expect([await deliveries(), (await ws.get("/domains/alpha.example")).expiresOn]).toEqual([0, "2028-12-06"]);
    await ws.patch("/domains/alpha.example", { mutedUntil: null });
    await tell("alpha.example", [at("b", renewed)]);
    expect(await deliveries()).toBe(1);
    expect((await ws.call("PATCH", "/domains/alpha.example", { mutedUntil: "2020-01-01" })).status).toBe(422);
  });
});

describe("notes", () => {
  it("notify nobody, and are deleted only by their author or an admin", async () => {
    const { ws } = await portfolio();
    await ws.webhook();
    const [author, colleague, viewer] = [await ws.as("member"), await ws.as("member"), await ws.as("viewer")];
    const path = "/domains/alpha.example/notes";
    expect((await viewer.call("POST", path, { text: "No" })).status).toBe(403);
    const [first, second] = [await author.post(path, { text: "One" }), await author.post(path, { text: "Two" })];
    expect(await viewer.list("/domains/alpha.example/timeline?category=note")).toMatchObject([
      { text: "Two", author: author.email, removable: false },
      { text: "One" },
    ]);
    expect(await db().delivery.count({ where: { workspaceId: ws.id } })).toBe(0);
    expect((await colleague.call("DELETE", `${path}/${first.id}`)).status).toBe(403);
    await author.delete(`${path}/${first.id}`);
    await ws.delete(`${path}/${second.id}`);
    expect(await ws.list("/domains/alpha.example/timeline?category=note")).toEqual([]);
  });
});
