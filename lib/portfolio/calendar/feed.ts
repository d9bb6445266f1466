import ical, { type ICalEventData, ICalEventTransparency } from "ical-generator";
import { notFound } from "@/lib/shared/errors";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { inState } from "@/lib/core/problems/in-state";
import { adviceFor, ESTIMATE, type ProblemKind } from "@/lib/shared/model/problems";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { settings } from "@/lib/infra/runtime/settings";
import { DAY, fromNow, HOUR, SECOND } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { type DueDay, dueDays, type DueDomain } from "./deadlines.sql";

const PAST = 30 * DAY;
/** Calendar apps refuse large feeds, so a busier day is one entry, which names some of its domains. */
const ENTRIES_PER_DAY = 3;
const NAMED_PER_DAY = 10;
const MAX_PROBLEMS = 1000;
/** These share the domain's deadline, which already has an entry. */
const RENEWAL_PROBLEMS: ProblemKind[] = ["deadline_near", "renewal_failed"];

const WORDS = {
  expiry: { one: "expires", many: "expire" },
  renewal: { one: "is due for renewal", many: "are due for renewal" },
};

function domainUrl(name: string): string {
  return `${settings().appUrl}/domains/${name}`;
}

/** Given as midnight UTC, which the library writes as that same date in any zone. */
function allDay(date: string): Pick<ICalEventData, "start" | "end" | "allDay"> {
  return { start: new Date(date), end: new Date(Date.parse(date) + DAY), allDay: true };
}

function entryTitle({ name, autoRenew }: DueDomain, words: string = ""): string {
  return [toUnicodeName(name), words, autoRenew === false && "(auto-renew off)"].filter(Boolean).join(" ");
}

function entryDescription({ name, provider, expiresOn, renewBy, autoRenew, customer }: DueDomain): string {
  return [
    expiresOn && `Expires: ${formatDay(expiresOn)}`,
    renewBy && `Renew by: ${formatDay(renewBy)}`,
    autoRenew !== null && `Auto-renew: ${autoRenew ? "on" : "off"}`,
    provider && `Provider: ${SENDER_NAMES[provider]}`,
    customer && `Customer: ${oneLine(customer, 200)}`,
    domainUrl(name),
  ]
    .filter(Boolean)
    .join("\n");
}

function dayEntries({ kind, date, count, dueFrom, dueTo, domains }: DueDay, workspaceId: string): ICalEventData[] {
  if (count <= ENTRIES_PER_DAY) {
    return domains.map((domain) => ({
      ...allDay(date),
      id: `${domain.id}-${kind}-${date}@herald`,
      summary: entryTitle(domain, WORDS[kind].one),
      description: entryDescription(domain),
      url: domainUrl(domain.name),
    }));
  }
  const url = `${settings().appUrl}/domains?dueFrom=${dueFrom}&dueTo=${dueTo}`;
  const more = count > domains.length ? [`and ${plural(count - domains.length, "more", "more")}`] : [];
  return [
    {
      ...allDay(date),
      id: `${workspaceId}-${kind}-${date}@herald`,
      summary: `${plural(count, "domain")} ${WORDS[kind].many}`,
      description: [...domains.map((domain) => entryTitle(domain)), ...more, url].join("\n"),
      url,
    },
  ];
}

/** Snoozed problems are included, since snoozing does not move a deadline. */
async function problemEntries(workspaceId: string, from: Date): Promise<ICalEventData[]> {
  const now = new Date();
  const unresolved = [inState("open", now), inState("snoozed", now)];
  const problems = await db().problem.findMany({
    where: { workspaceId, OR: unresolved, kind: { notIn: RENEWAL_PROBLEMS }, dueAt: { gte: from } },
    include: { domain: { select: { name: true, unicodeName: true } } },
    orderBy: { rankAt: "asc" },
    take: MAX_PROBLEMS,
  });
  return problems.map(({ id, kind, dueKind, dueOn, rankAt, domain }) => {
    const { title, consequence, action } = adviceFor(kind as ProblemKind, dueKind);
    return {
      ...(dueOn ? allDay(dueOn) : { start: rankAt }),
      id: `${id}@herald`,
      summary: `${dueKind === ESTIMATE ? "Likely deadline" : "Deadline"} for ${domain.unicodeName}: ${title}`,
      description: [consequence, action, domainUrl(domain.name)].join("\n"),
      url: domainUrl(domain.name),
    };
  });
}

/** The calendar of the workspace that `token` belongs to. */
export async function serveFeed(token: string): Promise<Response> {
  const where = { tokenHash: sha256(token.replace(/\.ics$/, "")) };
  const feed = await db().calendarFeed.findUnique({ where, include: { workspace: true } });
  if (!feed) throw notFound("calendar");
  await db().calendarFeed.updateMany({ where, data: { lastReadAt: new Date() } });
  const { id, name } = feed.workspace;
  const from = fromNow(-PAST);
  const days = await dueDays(id, from.toISOString().slice(0, 10), NAMED_PER_DAY);
  const entries = [...days.flatMap((day) => dayEntries(day, id)), ...(await problemEntries(id, from))];
  const calendar = ical({
    name: `Domain deadlines: ${oneLine(name, 100).replace(/[\\;,]/g, " ")}`,
    prodId: { company: "Herald", product: "Deadlines", language: "EN" },
    ttl: HOUR / SECOND,
    events: entries.map((entry) => ({ ...entry, transparency: ICalEventTransparency.TRANSPARENT })),
  });
  return new Response(`${calendar.toString()}\r\n`, {
    headers: { "content-type": "text/calendar; charset=utf-8", "cache-control": "no-store", "x-robots-tag": "noindex" },
  });
}
