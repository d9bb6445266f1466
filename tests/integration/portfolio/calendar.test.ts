import { expect, it, onTestFinished, vi } from "vitest";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { record, storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { left, step } from "../../unit/core/state/stories";
import { inDays, numbered } from "./support";

const herald = useHerald({ worker: false });

const held = (facts: DomainFacts) => step("registration", "succeeded", { status: "active", ...facts });
const compact = (date: string) => date.replaceAll("-", "");

async function subscriber() {
  const ws = await herald.workspace();
  const { url } = await ws.post("/calendar");
  /** The feed's entries, each as its properties by name, read as RFC 5545 says. */
  async function entries() {
    const text = await (await fetch(url)).text();
    for (const line of text.split("\r\n")) expect(Buffer.byteLength(line)).toBeLessThanOrEqual(75);
    return [...text.replaceAll("\r\n ", "").matchAll(/^BEGIN:VEVENT\r\n([^]*?)\r\nEND:VEVENT/gm)].map(([, body]) =>
      Object.fromEntries(body.split("\r\n").map((line) => /^([\w-]+)[^:]*:(.*)$/.exec(line)!.slice(1))),
    );
  }
  return { ws, url, entries, ...(await storyteller(ws)) };
}

it.each(["Pacific/Honolulu", "Pacific/Auckland"])("gives both deadlines as whole days, served from %s", async (TZ) => {
  vi.stubEnv("TZ", TZ);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { tell, entries } = await subscriber();
  await tell("xn--bcher-kva.example", [held({ expiresOn: inDays(97), renewBy: inDays(90), autoRenew: false })]);
  expect(await entries()).toMatchObject([
    {
      SUMMARY: "bücher.example is due for renewal (auto-renew off)",
      DTSTART: compact(inDays(90)),
      DTEND: compact(inDays(91)),
      URL: `${herald.url}/domains/xn--bcher-kva.example`,
    },
    { SUMMARY: "bücher.example expires (auto-renew off)", DTSTART: compact(inDays(97)) },
  ]);
});

it("keeps an entry's id between readings, and leaves out what has left, is long past or is another's", async () => {
  const [{ tell, entries }, other] = [await subscriber(), await subscriber()];
  await tell("shop.example", [held({ expiresOn: inDays(90) })]);
  await tell("gone.example", [held({ expiresOn: inDays(90) }), left]);
  await tell("old.example", [held({ expiresOn: inDays(-400) })]);
  await other.tell("theirs.example", [held({ expiresOn: inDays(90) })]);
  const first = await entries();
  expect(first.map(({ SUMMARY }) => SUMMARY)).toEqual(["shop.example expires"]);
  expect(await entries()).toMatchObject([{ UID: first[0].UID }]);
});

it("lists the deadline of a problem until it is resolved", async () => {
  const { tell, entries } = await subscriber();
  const at = `${inDays(10)}T08:30:00.000Z`;
  const due = step("verification", "pending", {
    verification: { state: "pending", deadlines: [{ kind: "suspension", at }] },
  });
  await tell("shop.example", [due], { occurredAt: fromNow(-DAY) });
  expect(await entries()).toMatchObject([
    { SUMMARY: expect.stringMatching(/^Deadline for shop\.example: /), DTSTART: `${compact(inDays(10))}T083000Z` },
  ]);
  const verified = step("verification", "succeeded", { verification: { state: "verified" } });
  await tell("shop.example", [verified], { occurredAt: new Date() });
  expect(await entries()).toEqual([]);
});

it("makes one entry of a busy day, naming first what will not renew by itself", async () => {
  const { draftsOf, entries } = await subscriber();
  const expiresOn = inDays(90);
  await record(numbered(12).flatMap((name, n) => draftsOf(name, [held({ expiresOn, autoRenew: n !== 9 })])));
  expect(await entries()).toMatchObject([
    {
      SUMMARY: "12 domains expire",
      DESCRIPTION: expect.stringMatching(/^shop9\.example \(auto-renew off\)\\n.*\\nand 2 more\\n/),
      URL: `${herald.url}/domains?dueFrom=${expiresOn}&dueTo=${expiresOn}`,
    },
  ]);
});

it("keeps a customer's punctuation as text", async () => {
  const { ws, tell, entries } = await subscriber();
  await tell("shop.example", [held({ expiresOn: inDays(90) })]);
  await ws.patch("/domains/shop.example", { customer: "Müller; Söhne, A\\B" });
  expect((await entries())[0].DESCRIPTION).toContain(String.raw`Customer: Müller\; Söhne\, A\\B\n`);
});

it("shows its URL once, and answers 404 once that is replaced or revoked", async () => {
  const { ws, url } = await subscriber();
  const statusOf = async (address: string) => (await fetch(address)).status;
  expect((await fetch(url)).headers.get("content-type")).toBe("text/calendar; charset=utf-8");
  const state = await ws.get("/calendar");
  expect(state.feed).toMatchObject({ createdBy: ws.email, lastReadAt: expect.any(String) });
  const kept = JSON.stringify([state, await db().calendarFeed.findMany(), await ws.list("/audit")]);
  expect(kept).not.toContain(/([^/]+)\.ics$/.exec(url)![1]);

  const replaced = await ws.post("/calendar");
  expect([await statusOf(url), await statusOf(replaced.url)]).toEqual([404, 200]);
  await ws.delete("/calendar");
  expect([await statusOf(replaced.url), await ws.get("/calendar")]).toEqual([404, { feed: null }]);
});
