import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { watchDomain } from "../../simulation/herald";
import type { Alarm, RecordedEvent } from "../../simulation/play";
import { falseAlarms, judgeLoss } from "../../simulation/score";
import { createNetwork, meetsTarget, playDomain, simulate } from "../../simulation/simulate";
import { Random } from "../../simulation/world/random";
import { Registry } from "../../simulation/world/registry";
import { DAY, HOUR, START, YEAR } from "../../simulation/world/time";
import type { Life } from "../../simulation/world/types";

const SMALL = { seed: 1, domains: 200, years: 2 };

describe("a small portfolio", () => {
  it("loses no domain in silence, and raises no false alarm", () => {
    const { total, findings } = simulate(SMALL, watchDomain);
    expect([...findings].filter(([finding]) => /^(missed|informed|false)/.test(finding))).toEqual([]);
    expect(total.warned).toBeGreaterThan(15);
  });

  it("is warned by the registry of a theft that its provider never reports", () => {
    const verdict = (registry: boolean) => playDomain({ ...SMALL, seed: 3, registry }, watchDomain, 530).verdict;
    expect([verdict(false), verdict(true)]).toEqual(["unknowable", "warned"]);
  });

  it("misses no loss with registry checks on, and raises no false alarm", () => {
    const { total } = simulate({ ...SMALL, domains: 60, registry: true }, watchDomain);
    expect(total).toMatchObject({ missed: 0, falseAlarms: 0 });
    expect(total.warned).toBeGreaterThan(3);
  });

  it("fails when no notification is sent", () => {
    const mute = (name: string) =>
      new Proxy(watchDomain(name), {
        get: (herald, key) => (key === "events" ? [] : Reflect.get(herald, key)),
      });
    const score = simulate({ ...SMALL, domains: 60 }, mute);
    expect(score.total.missed).toBeGreaterThan(3);
    expect(meetsTarget(score)).toBe(false);
  });

  it("gives the same events and alarms when no comparison is skipped", () => {
    const outcome = (index: number, exhaustive: boolean) => {
      const { events, alarms } = playDomain({ ...SMALL, exhaustive }, watchDomain, index).outcome;
      return { events: events.map(({ at, summary, notified }) => [at, summary, notified]), alarms };
    };
    for (let index = 0; index < 12; index++) expect(outcome(index, false)).toEqual(outcome(index, true));
  });

  it("has a world that imports nothing of Herald", () => {
    const world = path.join(import.meta.dirname, "../../simulation/world");
    const imported = readdirSync(world, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".ts"))
      .flatMap((file) =>
        [...readFileSync(path.join(world, file), "utf8").matchAll(/from "([^"]+)"/g)].map(([, from = ""]) =>
          from.startsWith(".") ? path.join(world, path.dirname(file), from) : from,
        ),
      );
    expect(imported.filter((from) => !from.startsWith(world))).toEqual(["node:crypto"]);
  });
});

describe("the score", () => {
  const danger = { kind: "lapse", from: START + YEAR, until: Infinity } as const;
  const lostAt = danger.from + 30 * DAY;
  const life = (truth: Partial<Life["truth"]>): Life => ({
    name: "a.example",
    inputs: [],
    listings: new Map(),
    registry: new Registry(new Random(1, "registry")),
    truth: { owners: [], dangers: [], unheard: [], story: [], ...truth },
  });
  const lost = (knowableAt: number) => life({ loss: { at: lostAt, account: "dnsimple", danger, knowableAt } });
  const warning: RecordedEvent = {
    at: lostAt - DAY,
    type: "herald.problem_opened",
    category: "expiry",
    severity: "warning",
    summary: "Renewal overdue: a.example",
    facts: {},
    payload: {},
    problems: ["overdue"],
    notified: true,
  };
  const reminder = { type: "herald.expiry_reminder", severity: "info", problems: [] };

  it.each([
    ["a warning a day before", {}, "warned"],
    ["a warning with less than a day left", { at: lostAt - 23 * HOUR }, "missed"],
    ["a warning from before the danger", { at: danger.from - 1 }, "missed"],
    ["a warning that was not sent", { notified: false }, "missed"],
    ["a warning that does not name the domain", { summary: "26 domains are due" }, "missed"],
    ["an unrelated problem", { problems: ["expiry_conflict"] }, "missed"],
    ["an unrelated event", { type: "change", category: "nameservers", problems: [] }, "missed"],
    ["a reminder that auto-renew is on", { ...reminder, payload: { autoRenew: true } }, "missed"],
    ["a mild reminder that auto-renew is off", { ...reminder, payload: { autoRenew: false } }, "informed"],
  ])("judges %s", (_, change, verdict) => {
    expect(judgeLoss(lost(danger.from), [{ ...warning, ...change } as RecordedEvent])).toBe(verdict);
  });

  it("sets apart a loss of which no sign came in time", () => {
    expect(judgeLoss(lost(lostAt - HOUR), [])).toBe("unknowable");
  });

  it("calls an alarm false once it outlives a sync on a safe domain", () => {
    const network = createNetwork(SMALL);
    const savedAt = START + 10 * DAY;
    const syncAt = network.nextSync("dnsimple", savedAt);
    const dangers = [{ kind: "lapse", from: START, until: savedAt } as const];
    const judged = (until: number, unheard: Life["truth"]["unheard"] = []) => {
      const alarm: Alarm = { key: "overdue", kind: "overdue", account: "dnsimple", from: START, until };
      return falseAlarms(life({ dangers, unheard }), { events: [], alarms: [alarm], checks: [] }, network);
    };
    expect(judged(syncAt)).toEqual([]);
    expect(judged(syncAt + 1)).toMatchObject([{ unheard: false }]);
    expect(judged(Infinity, [{ from: savedAt, until: Infinity }])).toMatchObject([{ unheard: true }]);
  });
});
