import { describe, expect, it } from "vitest";
import { nextDigestAt } from "@/lib/core/events/routing/digest-time";
import { matchesPattern } from "@/lib/core/events/routing/patterns";
import { routeEvent, type Recipient, type Routable } from "@/lib/core/events/routing/route";

const FAILED_RENEWAL: Routable = {
  workspaceId: "w",
  connectionId: "c",
  provider: "opusdns",
  type: "RENEWAL.FAILURE",
  severity: "critical",
  domains: ["shop.example"],
};
const RECIPIENT: Recipient = {
  id: "d",
  workspaceId: "w",
  enabled: true,
  readByPeople: true,
  passThrough: false,
  failing: false,
  notifyOn: "important",
  minSeverity: "info",
  domainPatterns: [],
  tags: [],
  schedule: "instant",
  digestHour: 8,
  timeZone: "UTC",
};

interface Situation {
  event?: Partial<Routable>;
  recipient?: Partial<Recipient>;
  rules?: Record<string, boolean>;
  domain?: { muted: boolean; tags: string[] };
}

describe("routing", () => {
  it.each<[string, Situation, string | undefined, string]>([
    ["an important type", {}, "notified", "notified"],
    ["an unknown type", { event: { type: "NEW", severity: "warning" } }, "not_important", "notified"],
    [
      "a critical event of a type that is not important",
      { event: { type: "herald.sync_found" } },
      "notified",
      "notified",
    ],
    [
      "the same, toggled off",
      { event: { type: "herald.sync_found" }, rules: { "c herald.sync_found d": false } },
      "toggled_off",
      "notified",
    ],
    [
      "no connection, and the workspace's toggle",
      { event: { connectionId: null, type: "herald.expiry_reminder" }, rules: { "w herald.expiry_reminder d": false } },
      "toggled_off",
      "notified",
    ],
    [
      "a connection, and the workspace's toggle",
      { event: { type: "herald.expiry_reminder" }, rules: { "w herald.expiry_reminder d": false } },
      "notified",
      "notified",
    ],
    [
      "an unknown type with the last row on",
      { event: { type: "NEW", severity: "info" }, rules: { "c * d": true } },
      "notified",
      "notified",
    ],
    ["a destination that takes nothing", { recipient: { notifyOn: "none" } }, "not_chosen", "notified"],
    ["a toggle that is off", { rules: { "c RENEWAL.FAILURE d": false } }, "toggled_off", "notified"],
    ["the inbox toggled off", { rules: { "c RENEWAL.FAILURE inbox": false } }, "notified", "toggled_off"],
    ["another connection's toggle", { rules: { "other RENEWAL.FAILURE d": false } }, "notified", "notified"],
    [
      "too low a severity",
      { event: { severity: "info" }, recipient: { minSeverity: "warning" } },
      "severity",
      "notified",
    ],
    ["another pattern", { recipient: { domainPatterns: ["*.de"] } }, "other_domain", "notified"],
    [
      "a tag in another case",
      { recipient: { domainPatterns: ["*.de"], tags: ["VIP"] }, domain: { muted: false, tags: ["vip"] } },
      "notified",
      "notified",
    ],
    ["a muted domain", { domain: { muted: true, tags: [] } }, "muted", "muted"],
    [
      "one muted domain of two",
      { event: { domains: ["shop.example", "b.example"] }, domain: { muted: true, tags: [] } },
      "notified",
      "notified",
    ],
    ["a destination that is off", { recipient: { enabled: false } }, "disabled", "notified"],
    ["a digest", { event: { severity: "warning" }, recipient: { schedule: "daily" } }, "digest", "notified"],
    ["a critical event and a digest", { recipient: { schedule: "daily" } }, "notified", "notified"],
    ["history", { event: { history: true } }, "history", "history"],
    ["history that waits for a person", { event: { history: true, awaitsPerson: true } }, "history", "notified"],
    ["news about the destination", { event: { about: "d" } }, "about_itself", "notified"],
    ["another workspace's destination", { recipient: { workspaceId: "other" } }, undefined, "notified"],
  ])("%s", (_name, { event, recipient, rules = {}, domain }, destination, inbox) => {
    const audience = {
      recipients: [{ ...RECIPIENT, ...recipient }],
      rules: new Map(Object.entries(rules)),
      domains: new Map(domain && [["w shop.example", domain]]),
    };
    expect(routeEvent({ ...FAILED_RENEWAL, ...event }, audience)).toEqual({ d: destination, inbox });
  });
});

describe("an alert that Herald is failing", () => {
  const alert: Routable = { ...FAILED_RENEWAL, type: "herald.credentials_failing", severity: "warning", domains: [] };
  const none = { notifyOn: "none" } as const;
  const owners = { owners: "last_resort" };

  it.each<[string, Record<string, Partial<Recipient>>, object]>([
    [
      "ignores tags and patterns",
      { a: { tags: ["vip"] }, b: { domainPatterns: ["*.de"] } },
      { a: "notified", b: "notified" },
    ],
    ["follows the settings while someone gets it", { a: {}, b: none }, { a: "notified", b: "not_chosen" }],
    [
      "overrides notifyOn and severity otherwise",
      { a: none, b: { minSeverity: "critical" } },
      { a: "last_resort", b: "last_resort" },
    ],
    [
      "prefers people to programs",
      { a: none, b: { ...none, readByPeople: false } },
      { a: "last_resort", b: "not_chosen" },
    ],
    ["goes to a program where there is nothing else", { a: { ...none, readByPeople: false } }, { a: "last_resort" }],
    ["does not rely on a failing destination", { a: { failing: true }, b: none }, { a: "notified", b: "last_resort" }],
    [
      "does not rely on a pass-through or one that is off",
      { a: { passThrough: true }, b: { enabled: false } },
      { a: "notified", b: "disabled", ...owners },
    ],
    ["goes to the owners where there is no destination", {}, owners],
  ])("%s", (_name, destinations, expected) => {
    const recipients = Object.entries(destinations).map(([id, changes]) => ({ ...RECIPIENT, id, ...changes }));
    expect(routeEvent(alert, { recipients, rules: new Map(), domains: new Map() })).toEqual({
      inbox: "notified",
      ...expected,
    });
  });

  it("goes to the inbox and the owners when it is turned off everywhere", () => {
    const rules = new Map(["d", "inbox"].map((id) => [`c ${alert.type} ${id}`, false]));
    const routing = routeEvent(alert, { recipients: [RECIPIENT], rules, domains: new Map() });
    expect(routing).toEqual({ inbox: "notified", d: "toggled_off", ...owners });
  });
});

it.each([
  ["shop.example", "*.example", true],
  ["shop.example", " SHOP.example. ", true],
  ["shop.example", "s*p*e", true],
  ["shop.example", "shop", false],
  ["shopxexample.de", "shop.example*", false],
  ["a.de", "a.d*.de", false],
  ["xn--bcher-kva.example", "BÜCHER.*", true],
])("%s against the pattern %s gives %s", (name, pattern, fits) => {
  expect(matchesPattern(name, pattern)).toBe(fits);
});

it.each([
  ["hourly", 8, "UTC", "2027-03-01T10:00:00Z", "2027-03-01T11:00:00Z"],
  ["hourly", 8, "Asia/Kathmandu", "2027-03-01T10:20:00Z", "2027-03-01T11:15:00Z"],
  ["daily", 8, "Pacific/Auckland", "2027-03-01T10:00:00Z", "2027-03-01T19:00:00Z"],
  ["daily", 0, "Pacific/Honolulu", "2027-03-01T10:00:00Z", "2027-03-02T10:00:00Z"],
  // Berlin's clocks skip from two to three on this day.
  ["daily", 2, "Europe/Berlin", "2027-03-27T22:00:00Z", "2027-03-28T01:00:00Z"],
])("the next %s digest (hour %i, %s) after %s is at %s", (schedule, digestHour, zone, now, expected) => {
  expect(nextDigestAt({ schedule, digestHour }, zone, new Date(now))).toEqual(new Date(expected));
});
