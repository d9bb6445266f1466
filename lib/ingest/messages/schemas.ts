import { z } from "zod";
import { choice, idInput, instant, oneOf, timeInput } from "@/lib/shared/schemas";
import { MESSAGE_SOURCES, SEVERITIES } from "@/lib/shared/model/events";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { MESSAGE_STATUSES } from "@/lib/shared/model/messages";

export const messageFilter = z.object({
  connectionId: idInput.optional(),
  status: choice(MESSAGE_STATUSES).optional(),
  source: choice(MESSAGE_SOURCES).optional(),
  uploadId: idInput.optional(),
  from: timeInput("start").optional(),
  to: timeInput("end").optional(),
});
export type MessageFilter = z.output<typeof messageFilter>;

export const messageSelection = z
  .object({
    ids: z.array(idInput).max(1000, "At most 1,000 ids. Use a filter for more.").optional(),
    // Strict, as a misspelt key would otherwise select everything.
    filter: messageFilter.strict().optional(),
  })
  .refine(({ ids, filter }) => Boolean(ids) !== Boolean(filter), "Give either ids or filter.");
export type MessageSelection = z.output<typeof messageSelection>;

export const messageReply = z.object({
  id: z.string(),
  connectionId: z.string(),
  connectionName: z.string(),
  provider: oneOf(PROVIDER_IDS),
  source: oneOf(MESSAGE_SOURCES),
  status: oneOf(MESSAGE_STATUSES),
  summary: z.string().nullable().describe("Of its first event."),
  cause: z.string().nullable().describe("Why it is unreadable or rejected."),
  note: z.string().nullable().describe("How the sender was verified, or where the message was found."),
  address: z.string().nullable(),
  size: z.number(),
  history: z.boolean(),
  receivedAt: instant,
  processedAt: instant.nullable(),
  eventIds: z.array(z.string()),
  newCount: z.number(),
  repeatCount: z.number(),
  failedCount: z.number(),
});

export const messageDetailReply = messageReply.extend({
  events: z.array(z.object({ id: z.string(), summary: z.string(), severity: oneOf(SEVERITIES) })),
  body: z.object({
    format: z.enum(["json", "text"]),
    text: z.string().describe("With secrets masked. The bytes as received are never given out."),
    omitted: z.enum(["length", "secret"]).nullable().describe("Why `text` stops before the end."),
  }),
});

export const uploadReply = z.object({
  id: z.string(),
  connectionId: z.string(),
  total: z.number(),
  pending: z.number().describe("The upload is finished when this is 0."),
  new: z.number(),
  repeated: z.number(),
  unreadable: z.number(),
});
