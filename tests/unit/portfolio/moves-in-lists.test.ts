import { describe, expect, it } from "vitest";
import { foldEvent, type Holding } from "@/lib/core/state/holding";
import { differencesOf } from "@/lib/portfolio/sync/differences";
import { providers } from "@/lib/providers/registry";
import {
  after,
  at,
  day,
  eventsOf,
  kindsAfter,
  leaving,
  left,
  on,
  registered,
  type Step,
  witnessed,
} from "../core/state/stories";

const SYNCED_AT = day(101);
const transferOut = [registered, on(100, leaving)];

/** `steps`, followed by what a sync of a second connection makes of `row`. */
function withSync(steps: Step[], provider: "dnsimple" | "openprovider", row: object) {
  const { name, facts } = providers[provider].readListRow!(row, { now: SYNCED_AT })!;
  const holdings = eventsOf(steps).reduce<readonly Holding[]>(foldEvent, []);
  const sender = { connectionId: "b", provider };
  const found = differencesOf({ name, listed: facts, holdings, overtaken: [] }, { ...sender, at: SYNCED_AT });
  return [...steps, ...found.map((one): Step => ({ ...one, ...sender, source: "sync", occurredAt: SYNCED_AT }))];
}

describe("a move whose first webhook was lost", () => {
  const order = { id: 7, name: "example.com", state: "hosted", registrant_id: 3, updated_at: day(100).toISOString() };

  it("is read from a requested domain in Openprovider's list", () => {
    const row = { id: 7, domain: { name: "example", extension: "com" }, status: "REQ" };
    expect(kindsAfter(transferOut, SYNCED_AT)).toEqual(["transfer_out"]);
    expect(kindsAfter(withSync(transferOut, "openprovider", row), SYNCED_AT)).toEqual([]);
  });

  it("is read once from a hosted domain with a registrant in DNSimple's list, which decides no status", () => {
    const steps = withSync(transferOut, "dnsimple", order);
    expect(after(steps, SYNCED_AT)).toMatchObject({ problems: [], status: "transferring_out" });
    expect(withSync(steps, "dnsimple", order)).toEqual(steps);
  });

  it("is read from an order that is days older than the registry check that shows the transfer", () => {
    const seen = [registered, on(100, witnessed({ status: "transferring_out" }))];
    expect(kindsAfter(seen, SYNCED_AT)).toEqual(["transfer_out"]);
    const steps = withSync(seen, "dnsimple", { ...order, updated_at: day(96).toISOString() });
    expect(kindsAfter(steps, SYNCED_AT)).toEqual([]);
  });

  it("becomes a problem if the domain leaves and never arrives", () => {
    const steps = [...withSync(transferOut, "dnsimple", order), on(105, left)];
    expect(kindsAfter(steps, day(109))).toEqual(["transfer_stalled"]);
  });

  it.each([
    ["a DNS zone", transferOut, { registrant_id: null }],
    ["an old order", transferOut, { updated_at: day(90).toISOString() }],
    ["a domain that has just left DNSimple", [...transferOut, at("b", on(99, left))], {}],
  ])("is not read from %s", (_, steps, change) => {
    expect(kindsAfter(withSync(steps, "dnsimple", { ...order, ...change }), SYNCED_AT)).toEqual(["transfer_out"]);
  });
});
