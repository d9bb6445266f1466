import { isDeepStrictEqual } from "node:util";

interface Schema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  [limit: string]: unknown;
}

type Content = { content?: Record<string, { schema?: Schema }> };

interface Operation {
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: Content & { required?: boolean };
  responses?: Record<string, Content>;
}

export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  webhooks?: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

/** Who writes the value. A program must still be able to send all that it could, and to read all that it gets. */
type Writer = "program" | "herald";

const UPPER_LIMITS = ["maximum", "maxLength", "maxItems"];
const LOWER_LIMITS = ["minimum", "minLength", "minItems"];

function variantsOf(schema: Schema, document: ApiDocument): Schema[] {
  if (schema.$ref) return variantsOf(document.components.schemas[schema.$ref.split("/").at(-1)!]!, document);
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.flatMap((option) => variantsOf(option, document));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

const valuesOf = (schema: Schema) => schema.enum ?? ("const" in schema ? [schema.const] : undefined);

function narrowedInput(old: Schema, now: Schema): string[] {
  const limit = (schema: Schema, name: string, otherwise: number) => (schema[name] as number | undefined) ?? otherwise;
  return [
    ...UPPER_LIMITS.filter((name) => limit(now, name, Infinity) < limit(old, name, Infinity)),
    ...LOWER_LIMITS.filter((name) => limit(now, name, -Infinity) > limit(old, name, -Infinity)),
    ...(valuesOf(now) && !valuesOf(old) ? ["list of values"] : []),
  ];
}

/** Each way in which `current` would break a program that was written against `released`. */
export function apiBreaks(released: ApiDocument, current: ApiDocument): string[] {
  function variantBreaks(old: Schema, now: Schema, writer: Writer, at: string): string[] {
    const lost = valuesOf(old)?.filter((value) => valuesOf(now)?.includes(value) === false) ?? [];
    const [fewer, more] = writer === "program" ? [old, now] : [now, old];
    const required = more.required?.filter((name) => !fewer.required?.includes(name)) ?? [];
    return [
      ...lost.map((value) => `${at} lost the value ${value}`),
      ...required.map((name) => `${at}.${name} is ${writer === "program" ? "now required" : "no longer always there"}`),
      ...(writer === "program" ? narrowedInput(old, now) : []).map((name) => `${at} has a narrower ${name}`),
      ...("default" in old && !isDeepStrictEqual(old.default, now.default) ? [`${at} has another default`] : []),
      ...(old.items && now.items ? schemaBreaks(old.items, now.items, writer, `${at}[]`) : []),
      ...Object.entries(old.properties ?? {}).flatMap(([name, field]) =>
        schemaBreaks(field, now.properties?.[name], writer, `${at}.${name}`),
      ),
    ];
  }

  function schemaBreaks(old: Schema, now: Schema | undefined, writer: Writer, at: string): string[] {
    if (!now) return [`${at} is gone`];
    const [before, after] = [variantsOf(old, released), variantsOf(now, current)];
    const isNewType = ({ type }: Schema) => before.every((variant) => variant.type && variant.type !== type);
    const surprises = writer === "herald" ? after.filter(isNewType).map(({ type }) => `${at} can now be ${type}`) : [];
    const closest = before.flatMap((variant) => {
      const candidates = after.filter(({ type }) => !type || type === variant.type);
      const results = candidates.map((candidate) => variantBreaks(variant, candidate, writer, at));
      return results.sort((a, b) => a.length - b.length)[0] ?? [`${at} can no longer be ${variant.type}`];
    });
    return [...surprises, ...closest];
  }

  function contentBreaks(old: Content | undefined, now: Content | undefined, writer: Writer, at: string): string[] {
    return Object.entries(old?.content ?? {}).flatMap(([type, { schema = {} }]) =>
      schemaBreaks(schema, now?.content?.[type] && (now.content[type].schema ?? {}), writer, at),
    );
  }

  function operationBreaks(old: Operation, now: Operation | undefined, sender: Writer, at: string): string[] {
    if (!now) return [`${at} is gone`];
    const parametersOf = ({ parameters = [] }: Operation): Schema => ({
      type: "object",
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
    });
    const successes = Object.entries(old.responses ?? {}).filter(([status]) => status.startsWith("2"));
    return [
      ...schemaBreaks(parametersOf(old), parametersOf(now), sender, `${at} parameters`),
      ...(now.requestBody?.required && !old.requestBody?.required ? [`${at} now needs a body`] : []),
      ...contentBreaks(old.requestBody, now.requestBody, sender, `${at} body`),
      ...successes.flatMap(([status, reply]) =>
        now.responses?.[status]
          ? contentBreaks(reply, now.responses[status], "herald", `${at} reply`)
          : [`${at} no longer answers ${status}`],
      ),
    ];
  }

  return (["paths", "webhooks"] as const).flatMap((part) =>
    Object.entries(released[part] ?? {}).flatMap(([path, operations]) =>
      Object.entries(operations).flatMap(([method, operation]) =>
        operationBreaks(
          operation,
          current[part]?.[path]?.[method],
          part === "paths" ? "program" : "herald",
          `${method} ${path}`,
        ),
      ),
    ),
  );
}
