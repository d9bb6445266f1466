import iconv from "iconv-lite";
import { expect, it, onTestFinished } from "vitest";
import { MAX_IMPORT_BYTES } from "@/lib/shared/model/imports";
import { db } from "@/lib/infra/db/database";
import { storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { step } from "../../unit/core/state/stories";
import { importFile, numbered, portfolioOf, toldTo } from "./support";

const herald = useHerald();

const FILE = [
  "Our domains;;;",
  "",
  "DOMAIN;Expiry Date;Tags;Customer",
  "https://www.shop.example/cart;25.03.2031;VIP, retail;Müller & Söhne",
  "not a name;01.04.2031;;",
  "BÜCHER.example.;1 Apr 2031;;",
  "late.example;30.02.2031;;",
  "shop.example;;eu;",
  "shop.example;26.03.2031;;",
].join("\r\n");

it("previews a file from Excel with its errors by row, and stores nothing", async () => {
  const ws = await herald.workspace();
  expect(await ws.post("/imports/preview", iconv.encode(FILE, "windows-1252"))).toMatchObject({
    headerRow: 3,
    counts: { new: 2, changed: 0, unchanged: 0, repeated: 1, refused: 3 },
    errors: [
      { row: 5, message: "“not a name” is not a domain name." },
      { row: 7, message: expect.stringContaining("“30.02.2031” is not a date") },
      { row: 9, message: expect.stringContaining("already listed (first in row 4) with the expiry “2031-03-25”") },
    ],
  });
  expect([await portfolioOf(ws), await ws.get("/imports")]).toEqual([[], { data: [] }]);
});

it("imports the good rows, notifies nobody, and changes nothing the second time", async () => {
  const ws = await herald.workspace();
  const destination = await ws.webhook();
  expect(await importFile(ws, FILE, "fileName=ours.csv")).toMatchObject({ total: 3, done: 3, refused: 3 });
  expect(await portfolioOf(ws)).toEqual([
    ["shop.example", "2031-03-25", ["eu", "retail", "vip"], "Müller & Söhne"],
    ["xn--bcher-kva.example", "2031-04-01", [], null],
  ]);
  expect(await ws.get("/domains/count?inPortfolio=true")).toEqual({ count: 2 });
  expect(await importFile(ws, FILE)).toMatchObject({ total: 0, unchanged: 3 });
  expect(await ws.list("/events?source=import")).toHaveLength(2);
  expect(await toldTo(destination)).toEqual([]);
});

it.each([
  ["dmy", "2031-02-01"],
  ["mdy", "2031-01-02"],
])("asks whether day or month comes first, and follows the answer %s", async (order, date) => {
  const ws = await herald.workspace();
  const file = "name,expiry\nshop.example,01/02/2031\n";
  const { status, body } = await ws.call("POST", "/imports", file);
  expect([status, body.error.fields]).toEqual([422, { dateOrder: expect.stringContaining("“01/02/2031” in row 2") }]);
  expect(await portfolioOf(ws)).toEqual([]);
  await importFile(ws, file, `dateOrder=${order}`);
  expect(await portfolioOf(ws)).toEqual([["shop.example", date, [], null]]);
});

it("adds tags, keeps what an empty cell leaves unsaid, and lets no old file undo a renewal", async () => {
  const ws = await herald.workspace();
  const { tell } = await storyteller(ws);
  const renewed = step("renewal", "succeeded", { status: "active", expiresOn: "2032-01-01" });
  await tell("shop.example", [renewed], { occurredAt: new Date(0) });
  await ws.patch("/domains/shop.example", { tags: ["old"], customer: "Kept" });
  await importFile(ws, "name,expiry,tags,customer\nshop.example,2031-01-01,new,\n");
  expect(await portfolioOf(ws)).toEqual([["shop.example", "2032-01-01", ["new", "old"], "Kept"]]);
});

it("corrects an imported date with a later file, in either direction", async () => {
  const ws = await herald.workspace();
  for (const date of ["2031-02-01", "2031-01-02", "2031-02-01"]) {
    await importFile(ws, `shop.example,${date}`);
    expect(await ws.get("/domains/shop.example")).toMatchObject({ expiresOn: date });
  }
});

it("applies a long file part by part, one file at a time, and can be stopped", async () => {
  const ws = await herald.workspace();
  const file = numbered(600).join("\n");
  await herald.stopWorker();
  onTestFinished(herald.startWorker);
  const waiting = await ws.post("/imports", file);
  expect((await ws.call("POST", "/imports", file)).status).toBe(409);
  expect(await ws.post(`/imports/${waiting.id}/stop`)).toMatchObject({ done: 0, finishedAt: expect.any(String) });
  expect(await db().importPart.count({ where: { importId: waiting.id } })).toBe(0);
  herald.startWorker();
  expect(await importFile(ws, file)).toMatchObject({ total: 600, done: 600 });
  expect(await ws.get("/domains/count")).toEqual({ count: 600 });
});

it("takes 20 MB, and refuses one byte more", async () => {
  const ws = await herald.workspace();
  const rows = numbered(209).map((name) => `${name},${"x".repeat(100_000)}\n`);
  const file = `domain,notes\n${rows.join("")}last.example,`.padEnd(MAX_IMPORT_BYTES, "x");
  expect((await ws.post("/imports/preview", file)).counts).toMatchObject({ new: 210, refused: 0 });
  for (const path of ["/imports/preview", "/imports"]) {
    const { status, body } = await ws.call("POST", path, `${file}x`);
    expect([status, body.error.message]).toEqual([413, expect.stringContaining("20 MB")]);
  }
});

it.each([
  ["", "is empty"],
  ["PK\u0003\u0004", "Excel workbook"],
  ["name,expiry\n", "only a header"],
  ["name,expiry\nshop.example,soon\n", "Row 2: “soon” is not a date"],
  ["apples,3\npears,4\n", "No column has domain names"],
])("refuses %j with its cause", async (file, cause) => {
  const ws = await herald.workspace();
  const { status, body } = await ws.call("POST", "/imports", file);
  expect([status, body.error.message]).toEqual([422, expect.stringContaining(cause)]);
  expect(await ws.get("/imports")).toEqual({ data: [] });
});
