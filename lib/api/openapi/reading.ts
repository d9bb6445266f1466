import { openApiDocument } from "./document";
import { JSON_TYPE, type Operation } from "./operation";
import type { JsonSchema } from "./schemas";

export interface Listed {
  method: string;
  path: string;
  operation: Operation;
}

export interface ReferenceSection {
  slug: string;
  title: string;
  operations: Listed[];
}

const METHODS = ["get", "post", "put", "patch", "delete"];

/** The document's operations by tag, then the outgoing webhook. */
export function referenceSections(): ReferenceSection[] {
  const { tags, paths, webhooks } = openApiDocument();
  const all = Object.entries(paths).flatMap(([path, operations]) =>
    METHODS.flatMap((method) => {
      const operation = operations[method];
      return operation ? [{ method: method.toUpperCase(), path, operation }] : [];
    }),
  );
  return [
    ...tags.map(({ name }) => ({
      slug: name.toLowerCase().replace(/\W+/g, "-"),
      title: name,
      operations: all.filter(({ operation }) => operation.tags.includes(name)),
    })),
    {
      slug: "webhooks",
      title: "Outgoing webhooks",
      operations: [{ method: "POST", path: "{url}", operation: webhooks.event.post }],
    },
  ];
}

function resolved(schema: JsonSchema): JsonSchema {
  return openApiDocument().components.schemas[schema.$ref?.split("/").at(-1) ?? ""] ?? schema;
}

/** What a schema may be, one type each, with references followed. */
export function variantsOf(given: unknown): JsonSchema[] {
  if (typeof given !== "object" || given === null) return [{}];
  const schema = resolved(given as JsonSchema);
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.flatMap(variantsOf);
  return Array.isArray(schema.type) ? schema.type.map((type: JsonSchema["type"]) => ({ ...schema, type })) : [schema];
}

/** A value of the right shape. In a request it has only what is required, or else the first field. */
export function exampleOf(given: unknown, as: "request" | "reply", name: string = "value"): unknown {
  const [schema = {}] = variantsOf(given);
  const fixed = schema.const ?? schema.enum?.[0];
  if (fixed !== undefined) return fixed;
  if (schema.type === "array") return [exampleOf(schema.items, as, name.replace(/s$/, ""))];
  if (schema.type === "string") return schema.format === "date-time" ? "2027-03-01T12:00:00.000Z" : `<${name}>`;
  if (schema.type === "boolean") return false;
  if (schema.type === "integer" || schema.type === "number") return Math.max(schema.minimum ?? 0, 0);
  const all = Object.keys(schema.properties ?? {});
  const keys = as === "reply" ? all : (schema.required ?? all.slice(0, 1));
  return Object.fromEntries(keys.map((key) => [key, exampleOf(schema.properties?.[key], as, key)]));
}

export function curlOf({ method, path, operation: { security, parameters, requestBody } }: Listed): string {
  const query = parameters.filter((one) => one.in === "query" && one.required).map(({ name }) => `${name}=<${name}>`);
  const url = `${openApiDocument().servers[0]?.url}${path.replace(/\{(\w+)\}/g, "<$1>")}`;
  const body = requestBody?.content[JSON_TYPE]?.schema;
  const signedIn = security.some(({ apiKey }) => apiKey) ? '-H "Authorization: Bearer $HERALD_KEY"' : "-b cookies.txt";
  return [
    `curl ${method === "GET" ? "" : `-X ${method} `}"${[url, query.join("&")].filter(Boolean).join("?")}"`,
    security.length > 0 && signedIn,
    body && `-H "Content-Type: ${JSON_TYPE}"`,
    body ? `-d '${JSON.stringify(exampleOf(body, "request"))}'` : requestBody && "--data-binary @file",
  ]
    .filter(Boolean)
    .join(" \\\n  ");
}
