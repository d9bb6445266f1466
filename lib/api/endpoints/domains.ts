import { z } from "zod";
import { customerInput, domainFilter, tagsInput } from "@/lib/core/domains/filter";
import { domainDetailSchema, domainSchema, noteSchema, timelineItemSchema } from "@/lib/core/domains/schemas";
import { CATEGORIES } from "@/lib/shared/model/events";
import { defineEndpoint } from "../endpoint";
import { choice, countReply, okReply, pageOf, pageQuery, text, timeInput } from "@/lib/shared/schemas";
import { hasLimitForCursor, LIMIT_FOR_CURSOR, stepReply, stepShape } from "@/lib/shared/steps";

const tag = "Domains";
const LIMIT_ADVICE = "Must be a whole number from 1 to 500.";

export const listDomains = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains",
  tag,
  summary: "List domains",
  description: "Every name that an event has mentioned. Add `inPortfolio=true` for the ones that you hold.",
  access: "viewer",
  query: domainFilter.extend({
    ...pageQuery.shape,
    sort: choice(["name", "unicodeName", "deadline", "lastEventAt"])
      .default("name")
      .describe("`name` sorts by the ASCII form. `unicodeName` sorts as people read the names, ignoring accents."),
    order: choice(["asc", "desc"]).default("asc"),
  }),
  response: pageOf(domainSchema),
});

export const countDomains = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains/count",
  tag,
  summary: "Count the domains that match a filter",
  access: "viewer",
  query: domainFilter,
  response: countReply,
});

export const listDomainLabels = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains/labels",
  tag,
  summary: "The most used tags and customers",
  access: "viewer",
  query: z.object({
    q: text(200).optional().describe("Part of a tag or customer, ignoring case and accents."),
    limit: z.coerce
      .number<number>(LIMIT_ADVICE)
      .int(LIMIT_ADVICE)
      .min(1, LIMIT_ADVICE)
      .max(500, LIMIT_ADVICE)
      .default(500),
  }),
  response: z.object({ tags: z.array(z.string()), customers: z.array(z.string()) }),
});

export const labelDomains = defineEndpoint({
  method: "POST",
  path: "/api/v1/domains/labels",
  tag,
  summary: "Change the tags or customer of many domains",
  access: "member",
  body: z
    .object({
      names: z.array(text(300)).max(1000, "At most 1,000 at once; use a filter for more.").optional(),
      filter: domainFilter.strict().optional(),
      addTags: tagsInput.optional(),
      removeTags: tagsInput.optional(),
      customer: customerInput.nullable().optional().describe("Null clears it."),
      ...stepShape(5000),
    })
    .refine(hasLimitForCursor, LIMIT_FOR_CURSOR)
    .refine(({ names, filter }) => !names !== !filter, "Give either `names` or `filter`.")
    .refine(
      ({ addTags, removeTags, customer }) => addTags?.length || removeTags?.length || customer !== undefined,
      "Give a tag to add or remove, or a customer.",
    ),
  response: countReply.extend(stepReply.shape),
});

export const getDomain = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains/{name}",
  tag,
  summary: "A domain's state and problems",
  description: "The name may be in Unicode or ASCII, in any letter case.",
  access: "viewer",
  response: domainDetailSchema,
});

export const editDomain = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/domains/{name}",
  tag,
  summary: "Set a domain's tags or customer, or mute it",
  access: "member",
  body: z.strictObject({
    tags: tagsInput.optional(),
    customer: customerInput.nullable().optional(),
    mutedUntil: z
      .union([z.literal("forever"), timeInput("end")], "Must be a date, a time or `forever`.")
      .nullable()
      .optional()
      .describe("Until then its events are recorded and notify nobody. Null unmutes."),
  }),
  response: domainDetailSchema,
});

export const listTimeline = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains/{name}/timeline",
  tag,
  summary: "A domain's events and notes, newest first",
  access: "viewer",
  query: pageQuery.extend({ category: choice([...CATEGORIES, "note"]).optional() }),
  response: pageOf(timelineItemSchema),
});

export const addDomainNote = defineEndpoint({
  method: "POST",
  path: "/api/v1/domains/{name}/notes",
  tag,
  summary: "Add a note to a domain's timeline",
  access: "member",
  body: z.object({ text: text(2000).min(1, "Required.") }),
  response: noteSchema,
  status: 201,
});

export const deleteDomainNote = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/domains/{name}/notes/{id}",
  tag,
  summary: "Delete a note",
  description: "Members can delete their own notes, and admins any.",
  access: "member",
  response: okReply,
});
