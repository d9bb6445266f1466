import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { raise } from "../../support/deliveries";
import { useHerald } from "../../support/herald";
import { importFile, numbered, portfolioOf } from "./support";

const herald = useHerald();

const rowsOf = (text: string) => parse<Record<string, string>>(text, { columns: true, bom: true });
const FORMULAS = ["=1+1", "+31 20", "-2", "@SUM(A1)", "a;=1+1", 'say "hi", =2', "'=quoted"];

async function withAwkwardLabels() {
  const ws = await herald.workspace();
  const names = [...numbered(FORMULAS.length - 1), "xn--bcher-kva.example"];
  await importFile(ws, names.map((name, n) => `${name},${n > 0 ? "2031-01-02" : ""}`).join("\n"));
  for (const [n, name] of names.entries())
    await ws.patch(`/domains/${name}`, { customer: FORMULAS[n], tags: [FORMULAS[n], "zürich, 東京"] });
  return ws;
}

it("gives every event of the filter across pages, as the list does", async () => {
  const ws = await herald.workspace();
  await raise(ws, 510, { severity: "warning" });
  await raise(ws, 3);
  await raise(await herald.workspace(), 1, { severity: "warning" });
  const listed = await ws.list("/events?severity=warning");
  expect(listed).toHaveLength(510);
  expect(await ws.get("/events/export?severity=warning&format=json")).toEqual(listed);
  const { text, headers } = await ws.call("GET", "/events/export?severity=warning");
  expect(rowsOf(text).map((row) => row["Event id"])).toEqual(listed.map(({ id }) => id));
  expect(headers.get("content-disposition")).toMatch(/^attachment; filename="herald-events-[\d-]+\.csv"$/);
});

it("gives every domain of the filter across pages, as the list does", async () => {
  const ws = await herald.workspace();
  await importFile(ws, ["name,tags", ...numbered(510).map((name) => `${name},vip`), "plain.example,"].join("\n"));
  const listed = await ws.list("/domains?tag=vip");
  expect(listed).toHaveLength(510);
  expect(await ws.get("/domains/export?tag=vip&format=json")).toEqual(listed);
  const { text } = await ws.call("GET", "/domains/export?tag=vip");
  expect(rowsOf(text).map(({ Name }) => Name)).toEqual(listed.map(({ name }) => name));
  expect((await ws.list("/audit"))[0].summary).toBe('Exported the domains matching {"tag":"vip"} as CSV');
});

it("gives a header or an empty array where nothing matches, and refuses a bad filter", async () => {
  const ws = await herald.workspace();
  expect(await ws.get("/events/export?format=json")).toEqual([]);
  const bytes = await (await fetch(`${herald.url}/api/v1/domains/export`, { headers: ws.headers })).arrayBuffer();
  expect(Buffer.from(bytes).toString()).toMatch(/^\uFEFFName,Expiry,Tags,Customer,.*\r\n$/);
  expect((await ws.call("GET", "/domains/export?status=lost")).body.error.fields).toHaveProperty("status");
});

it("writes no cell that starts a formula, whichever separator a spreadsheet expects", async () => {
  const ws = await withAwkwardLabels();
  for (const summary of FORMULAS) await raise(ws, 1, { summary });
  for (const path of ["/domains/export?", "/domains/export?separator=semicolon", "/events/export?"]) {
    const { text } = await ws.call("GET", path);
    expect(text).toContain("'=1+1");
    expect(text.split(/[,;\t\r\n]/).filter((cell) => /^[" ]*[=+\-@]/.test(cell))).toEqual([]);
  }
  expect((await ws.get("/domains/export?format=json"))[0].customer).toBe("=1+1");
});

it.each(["comma", "semicolon"])("imports its own CSV with the %s back as it was", async (separator) => {
  const [from, to] = [await withAwkwardLabels(), await herald.workspace()];
  const { text } = await from.call("GET", `/domains/export?separator=${separator}`);
  expect(await importFile(to, text)).toMatchObject({ done: FORMULAS.length, refused: 0 });
  expect(await portfolioOf(to)).toEqual(await portfolioOf(from));
  expect(await importFile(from, text)).toMatchObject({ total: 0, unchanged: FORMULAS.length });
});
