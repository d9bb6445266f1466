import { z } from "zod";
import { choice, flag, idInput, text } from "@/lib/shared/schemas";
import type { Prisma } from "@/lib/generated/prisma/client";
import { inState } from "@/lib/core/problems/in-state";
import { SENDER_IDS } from "@/lib/shared/model/providers";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { DOMAIN_STATUSES, STANDINGS } from "@/lib/shared/model/domains";
import { hostOf, toDomainName } from "@/lib/infra/text/domain-names";
import { domainSearchWhere } from "./search";
import { standingWhere } from "./standing";

export const MAX_TAGS = 50;

/** Tags have one spelling, so that "VIP" and "vip " are the same tag. */
export const tagInput = text(50)
  .min(1, "A tag cannot be empty.")
  .overwrite((tag) => tag.toLowerCase().normalize("NFC").replace(/\s+/g, " "));
export const tagsInput = z.array(tagInput).max(MAX_TAGS, `At most ${MAX_TAGS} tags.`);
export const customerInput = text(200);

export const dateInput = text(40).transform((value, context) => {
  const date = toCalendarDate(value);
  if (!date) context.addIssue("Must be a date such as 2027-03-01.");
  return date ?? z.NEVER;
});

/** What the list, bulk editing and export all choose domains by. */
export const domainFilter = z
  .object({
    q: text(300).describe(
      "Part of a name or customer, ignoring case and accents. Or a host, URL or email address at the domain.",
    ),
    name: text(300).describe("A whole name, in any spelling."),
    inPortfolio: flag.describe("False for names that have left, or were ordered and never registered."),
    status: choice(DOMAIN_STATUSES),
    provider: choice(SENDER_IDS),
    connectionId: idInput.describe("The connection that manages it now, or `none`."),
    tag: tagInput,
    customer: customerInput,
    autoRenew: flag,
    dueFrom: dateInput.describe("The earlier of `expiresOn` and `renewBy` is on or after this date."),
    dueTo: dateInput,
    dated: flag.describe("False for domains with no known expiry or renewal deadline."),
    problem: choice(["any", "critical"]).describe("Has an open problem that is not snoozed or dismissed."),
    standing: choice([...STANDINGS, "unvouched"]).describe(
      "As the overview counts them. `unvouched` is any of `no_expiry`, `no_sync` and `source_quiet`.",
    ),
    muted: flag,
  })
  .partial();
export type DomainFilter = z.output<typeof domainFilter>;

export async function domainWhere(workspaceId: string, filter: DomainFilter): Promise<Prisma.DomainWhereInput> {
  const { q, name, dated, tag, problem, muted, inPortfolio, status, provider, connectionId, customer, autoRenew } =
    filter;
  const now = new Date();
  const severity = problem === "critical" ? problem : undefined;
  const unmuted = [{ mutedUntil: null }, { mutedUntil: { lte: now } }];
  return {
    workspaceId,
    name: name === undefined ? undefined : (toDomainName(hostOf(name)) ?? name),
    inPortfolio,
    status,
    provider,
    connectionId: connectionId === "none" ? null : connectionId,
    customer,
    autoRenew,
    tags: tag ? { has: tag } : undefined,
    deadline: {
      gte: filter.dueFrom,
      lte: filter.dueTo,
      ...(dated !== undefined && { [dated ? "not" : "equals"]: null }),
    },
    problems: problem && { some: { workspaceId, severity, ...inState("open", now) } },
    mutedUntil: muted ? { gt: now } : undefined,
    OR: muted === false ? unmuted : undefined,
    AND: [
      q ? await domainSearchWhere(q) : {},
      filter.standing ? await standingWhere(workspaceId, filter.standing) : {},
    ],
  };
}
