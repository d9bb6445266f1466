import { z } from "zod";
import { idInput, instant, oneOf, text } from "@/lib/shared/schemas";
import { DESTINATION_KINDS } from "@/lib/shared/model/destinations";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { NOTIFY_ON } from "@/lib/shared/model/routing";

const MAX_RULES = 5000;

export const ruleChanges = z
  .array(
    z.object({
      type: text(200).describe("From `types`; `*` is the row for types that are not listed."),
      destinationId: idInput.describe("A destination's id, or `inbox`."),
      enabled: z
        .boolean("Must be true, false or null.")
        .nullable()
        .describe("Null lets the cell follow the destination's `notifyOn` again."),
    }),
    "Must be a list of rules.",
  )
  .max(MAX_RULES, `At most ${MAX_RULES.toLocaleString("en")} at once.`);
export type RuleChange = z.output<typeof ruleChanges>[number];

export const notificationMatrix = z.object({
  types: z.array(
    z.object({
      type: z.string(),
      group: z.string(),
      label: z.string(),
      description: z.string(),
      important: z.boolean(),
      alert: z.boolean().default(false).describe("It says that Herald itself is failing, so someone is always told."),
      ofDomains: z
        .boolean()
        .default(false)
        .describe("In the workspace's settings: it is about a domain that no provider holds."),
      unconfirmed: z.boolean().default(false),
      fromProvider: z.boolean().describe("False for Herald's own events, and for the last row."),
      lastReceivedAt: instant.nullable(),
      enabled: z.record(z.string(), z.boolean()).describe("By column id, whether it is told of this type."),
    }),
  ),
  columns: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      kind: oneOf(["inbox", ...DESTINATION_KINDS]),
      notifyOn: oneOf(NOTIFY_ON),
      enabled: z.boolean(),
      limited: z.boolean().describe("It is also limited by severity, domain or tag."),
      ownerId: z.string().nullable(),
      editable: z.boolean(),
    }),
  ),
  rules: z
    .array(z.object({ type: z.string(), destinationId: z.string(), enabled: z.boolean() }))
    .describe("The cells that someone set."),
});
export type NotificationMatrix = z.output<typeof notificationMatrix>;

export const notificationSettings = notificationMatrix.extend({
  connectionId: z.string(),
  provider: oneOf(PROVIDER_IDS),
  panel: z
    .object({ location: z.string(), advice: z.string(), tick: z.array(z.string()) })
    .nullable()
    .describe("For a provider with toggles of its own and no API for them: the types to turn on there."),
});
export type NotificationSettings = z.output<typeof notificationSettings>;
