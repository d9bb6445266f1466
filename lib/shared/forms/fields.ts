import { z } from "zod";

/** One input of a generated form. Providers and destinations describe their settings as lists of these. */
export const fieldSchema = z.object({
  /** The key in `config`. */
  name: z.string(),
  label: z.string(),
  /** `list` holds several strings; `pairs` holds names with values. */
  type: z.enum(["text", "url", "number", "select", "switch", "textarea", "list", "pairs"]),
  help: z.string().optional(),
  placeholder: z.string().optional(),
  required: z.boolean().optional(),
  /** Needed unless another setting stands in for it, so it is not marked as optional. */
  expected: z.boolean().optional(),
  /** Stored encrypted like the rest, and never sent back. */
  secret: z.boolean().optional(),
  /** Says where secrets are sent, so changing it requires entering them again. */
  address: z.boolean().optional(),
  /** Folded away until asked for. */
  advanced: z.boolean().optional(),
  options: z.array(z.object({ value: z.string(), label: z.string() })).optional(),
  defaultValue: z.union([z.string(), z.number(), z.boolean()]).optional(),
  /** Shown only while another field has this value. */
  showWhen: z.object({ field: z.string(), equals: z.union([z.string(), z.boolean()]) }).optional(),
});
export type Field = z.infer<typeof fieldSchema>;

export const setupStepSchema = z.object({ title: z.string(), text: z.string() });
export type SetupStep = z.infer<typeof setupStepSchema>;
