import { z } from "zod";
import { idInput, instant, text, timeInput } from "@/lib/shared/schemas";

export const auditFilter = z
  .object({
    action: text(100).toLowerCase().describe("One action, such as `api_key.created`, or all of a kind: `api_key`."),
    actorId: idInput.describe("A person's or an API key's id."),
    targetId: idInput.describe("The id of what was changed."),
    from: timeInput().describe("At or after."),
    to: timeInput("end").describe("At or before."),
    q: text(200).describe("Words from the summary, the actor's name or the address."),
  })
  .partial();
export type AuditFilter = z.output<typeof auditFilter>;

export const auditEntrySchema = z.object({
  id: z.string(),
  at: instant,
  action: z.string(),
  summary: z.string(),
  actorId: z.string().nullable().describe("Null for a command, or for Herald itself."),
  actorName: z.string().describe("As it was at the time."),
  address: z.string().nullable().describe("The IP address that the request came from."),
  targetId: z.string().nullable(),
});
