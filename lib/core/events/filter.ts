import { z } from "zod";
import { choice, flag, idInput, text, timeInput } from "@/lib/shared/schemas";
import { toDomainName } from "@/lib/infra/text/domain-names";
import type { Prisma } from "@/lib/generated/prisma/client";
import { SENDER_IDS } from "@/lib/shared/model/providers";
import { customerInput, tagInput } from "@/lib/core/domains/filter";
import { findNames, MAX_NAMES } from "@/lib/core/domains/search";
import { invalid } from "@/lib/shared/errors";
import { ofDomainsWhere } from "./of-domains.sql";
import { searchWhere } from "./search";
import { CATEGORIES, EVENT_SOURCES, OUTCOMES, SEVERITIES } from "@/lib/shared/model/events";

const MAX_IDS = 1000;

/** One value, several with commas, or a list. */
function several<Value extends string>(value: z.ZodType<Value, Value>): z.ZodType<Value[], string | Value[]> {
  const split = (given: unknown): unknown => (typeof given === "string" ? given.split(",") : given);
  return z.preprocess(split, z.array(value).min(1).max(100)) as z.ZodType<Value[], string | Value[]>;
}

/** What the list, acknowledging, replay and export all choose events by. */
export const eventFilter = z
  .object({
    connectionId: idInput,
    provider: several(choice(SENDER_IDS)),
    domain: text(300).describe("In Unicode or ASCII."),
    customer: customerInput.describe("One of its domains has this customer now."),
    tag: tagInput.describe("One of its domains has this tag now."),
    type: several(text(200)),
    category: several(choice(CATEGORIES)),
    outcome: several(choice(OUTCOMES)),
    severity: several(choice(SEVERITIES)),
    source: several(choice(EVENT_SOURCES)),
    acknowledged: flag,
    inbox: flag.describe("Whether the notification settings put it in the inbox."),
    from: timeInput().describe("Occurred at or after."),
    to: timeInput("end").describe("Occurred at or before."),
    q: text(200).describe("Words from the summary, a domain, the type or an id. Or part of a customer’s name."),
  })
  .partial();
export type EventFilter = z.output<typeof eventFilter>;

/** `ids` or `filter`. A misspelt filter is refused, since leaving it out would choose more events than meant. */
export const eventSelectionShape = {
  ids: z
    .array(idInput)
    .max(MAX_IDS, `At most ${MAX_IDS.toLocaleString("en")} at once; use a filter for more.`)
    .optional(),
  filter: eventFilter.strict().optional(),
};
export interface EventSelection {
  ids?: string[];
  filter?: EventFilter;
}

export function hasOneSelection({ ids, filter }: EventSelection): boolean {
  return (ids === undefined) !== (filter === undefined);
}
export const ONE_SELECTION = "Give either `ids` or `filter`.";

async function labelWhere(workspaceId: string, { customer, tag }: EventFilter): Promise<Prisma.EventWhereInput> {
  if (customer === undefined && tag === undefined) return {};
  const names = await findNames(workspaceId, { customer, tags: tag ? { has: tag } : undefined });
  if (names) return ofDomainsWhere(workspaceId, names);
  const advice = `It is on more than ${MAX_NAMES.toLocaleString("en")} domains, which is too many to filter events by.`;
  throw invalid({ [tag ? "tag" : "customer"]: advice });
}

export async function eventWhere(workspaceId: string, filter: EventFilter): Promise<Prisma.EventWhereInput> {
  const among = (values?: string[]): Prisma.StringFilter | undefined =>
    values && (values.length === 1 ? { equals: values[0] } : { in: values });
  const { acknowledged, domain, q } = filter;
  return {
    workspaceId,
    connectionId: filter.connectionId,
    provider: among(filter.provider),
    type: among(filter.type),
    category: among(filter.category),
    outcome: among(filter.outcome),
    severity: among(filter.severity),
    source: among(filter.source),
    domains: domain === undefined ? undefined : { has: toDomainName(domain) ?? domain },
    acknowledgedAt: acknowledged === undefined ? undefined : acknowledged ? { not: null } : null,
    inInbox: filter.inbox,
    occurredAt: { gte: filter.from, lte: filter.to },
    AND: [await labelWhere(workspaceId, filter), q ? await searchWhere(workspaceId, q) : {}],
  };
}

export async function selectionWhere(
  workspaceId: string,
  { ids = [], filter }: EventSelection,
): Promise<Prisma.EventWhereInput> {
  return filter ? eventWhere(workspaceId, filter) : { workspaceId, id: { in: ids } };
}
