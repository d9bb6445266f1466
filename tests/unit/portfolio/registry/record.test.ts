import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { readServers, recordUrl } from "@/lib/portfolio/registry/directory";
import { readRecord } from "@/lib/portfolio/registry/record";
import { rdapRecord } from "@/lib/server/sandbox/registry";

const read = (more: object) =>
  readRecord({ objectClassName: "domain", ldhName: "SHOP.example.", ...more }, "shop.example");
const expiring = (eventDate: string, eventAction = "expiration") =>
  read({ events: [{ eventAction, eventDate }] })?.expiresOn;

describe("a record", () => {
  it("gives the registration's values, and no contact", () => {
    const registrar = { name: "Some Registrar", ianaId: "69" };
    const registration = {
      expiresOn: "2027-03-01",
      statuses: ["active"],
      nameservers: ["b.example", "a.example"],
      registrar,
    };
    const record = readRecord(rdapRecord("shop.example", registration), "shop.example");
    expect(record).toMatchObject({
      expiresOn: "2027-03-01",
      nameservers: ["a.example", "b.example"],
      registrarIanaId: "69",
    });
    expect(JSON.stringify(record)).not.toContain("Private Registrant");
  });

  it("is null in whatever is left out or malformed", () => {
    const record = read({
      status: "active",
      events: [null, { eventAction: "expiration" }],
      entities: [7],
      nameservers: {},
    });
    expect(new Set(Object.values(record!))).toEqual(new Set([null]));
  });

  it.each([[{ ldhName: "other.example" }], [{ objectClassName: "entity" }]])("is refused with %j", (more) => {
    expect(read(more)).toBeUndefined();
  });

  it.each([
    ["2027-03-01T23:30:00", "2027-03-01"],
    ["2027-03-01T00:30:00.123456Z", "2027-03-01"],
    ["2027-03-02T01:00:00+03:00", "2027-03-01"],
    ["2027-03-01T07:00:00.000+0000", "2027-03-01"],
    ["0001-01-01T00:00:00Z", null],
    ["2027-03-01 23:30:00", "2027-03-01"],
    ["soon", null],
    ["1", null],
  ])("reads the date %s as %s", (date, day) => expect(expiring(date)).toBe(day));

  it("does not take the registrar's date for the registry's", () => {
    expect(expiring("2027-03-01T00:00:00Z", "registrar expiration")).toBeNull();
  });
});

describe("the server of a name", () => {
  const servers = readServers({
    services: [
      [
        ["uk", "net"],
        ["http://plain.test/", "https://secure.test/rdap"],
      ],
      [["ac.uk"], ["https://schools.test/"]],
    ],
  })!;

  it.each([
    ["shop.co.uk", "https://secure.test/rdap/domain/shop.co.uk"],
    ["school.ac.uk", "https://schools.test/domain/school.ac.uk"],
    ["shop.eu", undefined],
    ["shop.constructor", undefined],
    ["www.shop.co.uk", undefined],
    ["shop.uk.net", undefined],
  ])("%s is at %s", (name, url) => expect(recordUrl(servers, name)?.href).toBe(url));
});

const SAMPLES = process.env.RDAP_SAMPLES;
const sample = (file: string) => JSON.parse(readFileSync(path.join(SAMPLES!, file), "utf8"));

describe.skipIf(!SAMPLES)("recordings of real registries", () => {
  it("all read as expected", () => {
    const files = Object.entries<Record<string, never>>(sample("expected.json"));
    expect(files.length).toBeGreaterThan(0);
    for (const [file, { name, expiry, statuses, nameServers, registrarIanaId }] of files) {
      const record = readRecord(sample(file), name!);
      expect({ ...record, nameservers: record?.nameservers ?? [] }, file).toMatchObject({
        expiresOn: expiry,
        statuses: [...statuses!].sort(),
        nameservers: nameServers,
        registrarIanaId: registrarIanaId && String(registrarIanaId),
      });
    }
  });

  it("include IANA's list of servers", () => {
    expect(recordUrl(readServers(sample("dns.json"))!, "shop.com.br")?.href).toMatch(
      /^https:.*\/domain\/shop\.com\.br$/,
    );
  });
});
