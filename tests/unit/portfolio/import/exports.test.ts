import { expect, it } from "vitest";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { readImport } from "../../../support/read-import";

const inDays = (days: number) =>
  fromNow(days * DAY)
    .toISOString()
    .slice(0, 10);
const namesOf = async (...args: Parameters<typeof readImport>) =>
  (await readImport(...args)).good.map(({ name }) => name);

it.each(["first", "last"])("lets the live order win when it comes %s, and leaves dead ones out", async (place) => {
  const live = `New,again.example,${inDays(300)},Active`;
  const dead = [
    `Old,again.example,${inDays(-10)},Expired`,
    `A,away.example,${inDays(9)},Transferred Away`,
    "B,unpaid.example,0000-00-00,Cancelled",
    `C,ancient.example,${inDays(-400)},Expired`,
  ];
  const rows = place === "first" ? [live, ...dead] : [...dead, live];
  const read = await readImport(["Client Name,Domain Name,Expiry Date,Status", ...rows].join("\n"));
  expect([read.rows, read.errors]).toEqual([[["again.example", inDays(300), [], "New"]], []]);
  expect(read.leftOut).toEqual(
    [/live in another/, /“Transferred Away”/, /“Cancelled”/, /too long ago/].map((cause) =>
      expect.stringMatching(cause),
    ),
  );
});

it("takes auto-renew, status, renewal date and registrar, and says which of them it cannot read", async () => {
  const { good, notes } = await readImport(
    [
      "Domain,Expiration Date,Renew By,Auto-renew,Status,Registrar",
      "a.example,2031-02-15,2031-01-01,Off,Active,Example Names",
      `b.example,${inDays(-5)},,TRUE,Redemption Period (Expired),N/A`,
      "c.example,2031-02-15,soon,maybe,Parked,",
    ].join("\n"),
  );
  expect(good.map(({ renewBy, autoRenew, status, registrar }) => [renewBy, autoRenew, status, registrar])).toEqual([
    ["2031-01-01", false, "active", "Example Names"],
    [undefined, true, "expired", undefined],
    [undefined, undefined, undefined, undefined],
  ]);
  expect(notes).toEqual([expect.stringMatching(/^4: c.example .*“soon”.*“maybe”.*“Parked”/)]);
});

it("keeps a hosted, external or pending row that has an expiry", async () => {
  const rows = ["a.example,Hosted,2099-01-01", "b.example,External,2099-01-01", "c.example,Pending,2099-01-01"];
  const read = await readImport(["domain,status,expiry", ...rows, "d.example,Pending,0000-00-00"].join("\n"));
  expect([read.rows.length, read.leftOut]).toEqual([3, [expect.stringContaining("d.example")]]);
});

it("counts only registrations in a DNS host's export", async () => {
  const read = await readImport(
    "domain_name,registration_state,auto_renews\nours.example,registered,true\nzone.example,hosted,false\n2.0.192.in-addr.arpa,,",
  );
  expect([read.rows.length, read.leftOut]).toEqual([
    1,
    [expect.stringContaining("“hosted”"), expect.stringContaining("reverse")],
  ]);
});

it("finds a header below filters that hold names, and lets another be chosen", async () => {
  const text =
    'Results\n\nRegistrar:,names.example\n"DNS Profile:",dns.example\n\nStatus,Domain,Expiry Date\nACTIVE,a.example,2031-06-01';
  expect(await readImport(text)).toMatchObject({
    headerRow: 6,
    rows: [["a.example", "2031-06-01", [], undefined]],
    notes: [expect.stringContaining("“names.example” is above"), expect.stringContaining("“dns.example” is above")],
  });
  expect(await namesOf("x.example,1\ny.example,2\nNimi,Nro\nz.example,3", { headerRow: 3 })).toEqual(["z.example"]);
  await expect(readImport(text, { headerRow: 2 })).rejects.toThrow("Row 2 is empty");
});

it.each(["Next Due Date", "Date Expire", "Renew By"])(
  "reads “%s” as the expiry where it is the only date",
  async (heading) => {
    const read = await readImport(`Domain Name,${heading}\na.example,2031-03-15`);
    expect(read).toMatchObject({ asks: [], good: [{ expiresOn: "2031-03-15", renewBy: undefined }] });
  },
);

it("asks about a column of dates while no expiry is read, and otherwise points it out", async () => {
  const text = "ID,Domain,Päättyy,Alias\n46447,a.example,15.3.2031,b.example";
  expect(await readImport(text)).toMatchObject({
    asks: ["expiryColumn"],
    unread: [{ holds: "other" }, { column: 3, heading: "Päättyy", holds: "dates" }, { holds: "names" }],
  });
  expect((await readImport(text, { expiryColumn: 0 })).asks).toEqual([]);
  expect(await readImport("Domain,Expiry,Next Due Date\na.example,2031-03-15,2031-03-01")).toMatchObject({
    asks: [],
    billing: true,
    unread: [{ column: 3, holds: "dates" }],
  });
});

it.each([
  "a.example, b.example, c.example",
  "a.example b.example\tc.example",
  '"a.example","b.example"\nc.example',
  "Domains\na.example; b.example;\nc.example",
  "Domain,Tags\na.example b.example,vip\nc.example,",
])("reads every name in %j", async (text) => {
  expect(await namesOf(text)).toEqual(["a.example", "b.example", "c.example"]);
});

it("reads a line with more names than a table may have columns", async () => {
  const names = Array.from({ length: 700 }, (_, n) => `d${n}.example`);
  expect(await namesOf(names.join(","))).toEqual(names);
});

it("drops no name in silence, however far down", async () => {
  const top = Array.from({ length: 100 }, (_, n) => `d${n}.example,\n`).join("");
  expect((await readImport(`Domain,Notes\n${top}a.example,b.example`)).notes).toEqual([
    "102: “b.example” is in a column that is not read, and is not imported.",
  ]);
  expect((await readImport("a.example, b.example, cexample")).errors).toEqual(["1: “cexample” is not a domain name."]);
});

it("takes a placeholder for an empty cell", async () => {
  const { rows } = await readImport(
    "Domain,Category,Owner\na.example,[no category],[no owner]\nb.example,N/A,-\nc.example,NA,No Limits",
  );
  expect(rows.map((row) => row.slice(2))).toEqual([
    [[], undefined],
    [[], undefined],
    [["na"], "No Limits"],
  ]);
});
