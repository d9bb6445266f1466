import { z } from "zod";
import { connectionSchema } from "@/lib/ingest/connections/schemas";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { destinationSchema } from "@/lib/delivery/destinations/schemas";
import { domainSchema } from "@/lib/core/domains/schemas";
import { eventSchema } from "@/lib/core/events/schemas";
import type { Field } from "@/lib/shared/forms/fields";
import { messageReply } from "@/lib/ingest/messages/schemas";
import { problemSchema } from "@/lib/core/problems/schemas";
import { providers } from "@/lib/providers/registry";
import { ERROR_STATUS } from "@/lib/shared/errors";
import { flag } from "@/lib/shared/schemas";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export const errorReply = z.object({
  error: z.object({
    code: z.enum(Object.keys(ERROR_STATUS)),
    message: z.string().describe("A sentence that can be shown to a person."),
    fields: z.record(z.string(), z.string()).optional().describe("What is wrong, by the path of each field."),
  }),
});

/** Replies that recur, named so that generated clients have one type for each. */
const NAMED = new Map<unknown, string>([
  [errorReply, "Error"],
  [eventSchema, "Event"],
  [connectionSchema, "Connection"],
  [destinationSchema, "Destination"],
  [domainSchema, "Domain"],
  [problemSchema, "Problem"],
  [messageReply, "Message"],
]);

function convert(schema: z.ZodType, io: "input" | "output"): JsonSchema {
  const { $schema, ...json } = z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      const { def } = zodSchema._zod;
      // zod drops the default of a value that it tidies first, and describes a flag by its lenient spellings.
      if (io === "input" && def.type === "default") jsonSchema.default = def.defaultValue;
      if (def === flag._zod.def) Object.assign(jsonSchema, { type: "boolean", anyOf: undefined });
      // Replies may gain fields, and `format` already says what zod's long patterns do.
      if (io === "output" && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      if (jsonSchema.format) delete jsonSchema.pattern;
    },
  });
  return json;
}

export function requestSchema(schema: z.ZodType): JsonSchema {
  return convert(schema, "input");
}

/** A named reply, or a page of them, refers to its component. */
export function replySchema(schema: z.ZodType): JsonSchema {
  const name = NAMED.get(schema);
  if (name) return { $ref: `#/components/schemas/${name}` };
  const json = convert(schema, "output");
  const data: unknown = schema instanceof z.ZodObject && Reflect.get(schema.shape, "data");
  if (!(data instanceof z.ZodArray)) return json;
  const items = replySchema(data.element as z.ZodType);
  return { ...json, properties: { ...json.properties, data: { type: "array", items } } };
}

/** A provider's or destination kind's `config`, with its form's help as the descriptions. */
function configSchema({ config, fields }: { config: z.ZodType; fields: readonly Field[] }): JsonSchema {
  const json = requestSchema(config);
  for (const { name, label, help, secret } of fields) {
    const property = json.properties?.[name];
    if (typeof property === "object")
      Object.assign(property, { description: help ?? `${label}.` }, secret && { writeOnly: true });
  }
  return json;
}

export function componentSchemas(): Record<string, JsonSchema> {
  const configs = [...Object.values(providers), ...Object.values(destinationKinds)];
  return Object.fromEntries([
    ...[...NAMED].map(([schema, name]): [string, JsonSchema] => [name, convert(schema as z.ZodType, "output")]),
    ...configs.map((one): [string, JsonSchema] => [`config.${one.id}`, configSchema(one)]),
  ]);
}
