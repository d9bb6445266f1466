import { beforeAll, expect, it } from "vitest";
import { MAX_NAMES } from "@/lib/core/domains/search";
import { MAX_IDS } from "@/lib/core/events/of-domains.sql";
import { pool } from "@/lib/infra/db/database";
import { raise } from "../../support/deliveries";
import { storyteller } from "../../support/domain-events";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { expired, registered } from "../../unit/core/state/stories";

const herald = useHerald({ worker: false });
const BUECHER = "xn--bcher-kva.example";
let ws: TestWorkspace;

beforeAll(async () => {
  ws = await herald.workspace();
  const { tell } = await storyteller(ws);
  await tell(BUECHER, [registered]);
  await tell("shop.example", [registered, expired]);
  await tell("plain.example", [registered]);
  await ws.patch(`/domains/${BUECHER}`, { customer: "Zoë Strauß & Søn", tags: ["vip"] });
  await ws.patch("/domains/shop.example", { customer: "ООО «Ёлка» 100%", tags: ["vip", "café"] });
});

async function domainsOfEvents(query: string) {
  return [...new Set((await ws.list(`/events?${query}`)).flatMap(({ domains }) => domains))].sort();
}

it.each([
  ["bucher", BUECHER],
  ["BUCHER.example", BUECHER],
  ["zoe strauss", BUECHER],
  ["STRAUß  & son", BUECHER],
  ["info@bücher.example", BUECHER],
  ["«елка", "shop.example"],
  ["100%", "shop.example"],
  ["www.shop", "shop.example"],
  ["WWW.Shop.Example.", "shop.example"],
  ["mail.eu.shop.example", "shop.example"],
  ["shop.example/cart?ref=a@plain.example", "shop.example"],
  ["https://me@store.shop.example:8443/a", "shop.example"],
  ["mailto:first.last@shop.example", "shop.example"],
  ["Sam Owner <sam@mail.shop.example>", "shop.example"],
])("finds the domain and its events from %s", async (typed, name) => {
  const query = `q=${encodeURIComponent(typed)}`;
  expect(await ws.list(`/domains?${query}`)).toMatchObject([{ name }]);
  expect(await domainsOfEvents(query)).toEqual([name]);
});

it("filters events by customer and tag, with the news of their problems", async () => {
  const customer = `customer=${encodeURIComponent("ООО «Ёлка» 100%")}`;
  expect(await ws.list(`/events?${customer}`)).toEqual(await ws.list("/events?domain=shop.example"));
  expect(await domainsOfEvents("tag=VIP")).toEqual(["shop.example", BUECHER]);
  expect(await domainsOfEvents(`tag=vip&${customer}`)).toEqual(["shop.example"]);
  expect(await domainsOfEvents("customer=Nobody")).toEqual([]);
  expect(await (await herald.workspace()).list("/events?tag=vip")).toEqual([]);
});

it("finds all of a customer's events, whether they are few enough to be listed by id or not", async () => {
  const busy = await herald.workspace();
  await raise(busy, 1, { domains: ["other.example"] });
  await raise(busy, MAX_IDS, { domains: ["busy.example"] });
  await busy.patch("/domains/busy.example", { customer: "Busy Ltd" });
  const counted = async () => (await busy.get("/events/counts?customer=Busy Ltd&max=5000")).count;
  expect(await counted()).toBe(MAX_IDS);
  await raise(busy, 2, { domains: ["busy.example"] });
  expect(await counted()).toBe(MAX_IDS + 2);
});

it("searches tags and customers, ignoring case and accents", async () => {
  expect(await ws.get("/domains/labels?q=CAFE")).toEqual({ tags: ["café"], customers: [] });
  expect(await ws.get("/domains/labels?q=zoe")).toEqual({ tags: [], customers: ["Zoë Strauß & Søn"] });
  expect(await ws.get("/domains/labels?q=_")).toEqual({ tags: [], customers: [] });
});

it("finds any of very many customers, and refuses a tag that is on too many domains", async () => {
  const large = await herald.workspace();
  await pool().query(
    `INSERT INTO "Domain" (id, "workspaceId", name, "unicodeName", customer, tags)
     SELECT 'dom_' || n, $1, n || '.example', n || '.example', 'Client ' || n, '{all}' FROM generate_series(0, $2) n`,
    [large.id, MAX_NAMES],
  );
  expect(await large.get("/domains/count?connectionId=none")).toEqual({ count: MAX_NAMES + 1 });
  expect((await large.get("/domains/labels")).customers).toHaveLength(500);
  expect((await large.get("/domains/labels?q=client 9876")).customers).toEqual(["Client 9876"]);
  const { status, body } = await large.call("GET", "/events?tag=all");
  expect([status, JSON.stringify(body)]).toEqual([422, expect.stringContaining("more than 10,000 domains")]);
});
