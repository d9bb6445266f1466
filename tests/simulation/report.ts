import { falseAlarmRate, type playDomain, type Score, type Tally } from "./simulate";
import { ACCOUNT_IDS, ACCOUNTS } from "./world/accounts";
import { isoTime } from "./world/time";

const EXAMPLES_SHOWN = 5;

const COLUMNS: Record<string, (tally: Tally) => string | number> = {
  "Domain-years": ({ domainYears }) => Math.round(domainYears),
  Lost: ({ warned, informed, missed, unknowable }) => warned + informed + missed + unknowable,
  Unknowable: ({ unknowable }) => unknowable,
  "Made knowable": ({ madeKnowable }) => madeKnowable,
  Missed: ({ missed }) => missed,
  "Missed, strict": ({ missed, informed }) => missed + informed,
  False: ({ falseAlarms }) => falseAlarms,
  "Of those, no sync": ({ unheardAlarms }) => unheardAlarms,
  "Notifications a year": ({ notifications, domainYears }) => (notifications / (domainYears || 1)).toFixed(2),
};

export function describeScore({ tallies, total, findings }: Score) {
  const row = (label: string, cell: (heading: string) => string | number) =>
    [label.padEnd(20), ...Object.keys(COLUMNS).map((name) => String(cell(name)).padStart(name.length))].join("  ");
  return [
    row("Account", (heading) => heading),
    ...ACCOUNT_IDS.map((id) => row(ACCOUNTS[id].label, (heading) => COLUMNS[heading]!(tallies[id]))),
    row("All", (heading) => COLUMNS[heading]!(total)),
    "",
    ...[...findings]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(
        ([finding, domains]) => `${finding}: ${domains.length} (domain ${domains.slice(0, EXAMPLES_SHOWN).join(", ")})`,
      ),
    "",
    `${total.missed} missed, and ${falseAlarmRate(total).toFixed(2)} false alarms in 1,000 domain-years.`,
  ].join("\n");
}

/** The truth about one domain and what Herald made of it, line by line in the order of the clock. */
export function describeStory({ life, outcome, verdict, alarms }: ReturnType<typeof playDomain>) {
  const { story, dangers, loss } = life.truth;
  const lines: [at: number, who: string, what: string][] = [];
  for (const { at, account, change, note } of story) lines.push([at, "world", `${account}: ${change} ${note}`]);
  for (const { kind, from, until } of dangers)
    lines.push([from, "world", `danger begins: ${kind}`], [until, "world", `danger ends: ${kind}`]);
  if (loss) lines.push([loss.knowableAt, "world", "the danger is knowable"], [loss.at, "world", `LOST: ${verdict}`]);
  for (const { at, notified, severity, type, summary } of outcome.events)
    lines.push([at, notified ? "SENT" : "event", `${severity} ${type}: ${summary}`]);
  for (const alarm of outcome.alarms) {
    const falsely = alarms.some((found) => found.alarm === alarm) ? " (FALSE)" : "";
    lines.push([alarm.from, "alarm", `${alarm.key} begins${falsely}`], [alarm.until, "alarm", `${alarm.key} ends`]);
  }
  if (outcome.checks.length > 0) lines.push([outcome.checks[0]!, "world", `its registry: ${life.registry.kind}`]);
  return lines
    .filter(([at]) => Number.isFinite(at))
    .sort(([a], [b]) => a - b)
    .map(([at, who, what]) => `${isoTime(at)}  ${who.padEnd(5)}  ${what}`)
    .join("\n");
}
