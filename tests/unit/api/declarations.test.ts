import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { z } from "zod";
import { ENDPOINTS, openApiDocument } from "@/lib/api/openapi/document";
import { requestSchema, type JsonSchema } from "@/lib/api/openapi/schemas";
import { routeFiles } from "../../support/routes";

/** next-auth answers the first itself, and the second is the 404 for all the rest. */
const NOT_OPERATIONS = ["/api/auth/[...nextauth]", "/api/[...unknown]"];
const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const declared = Object.values(ENDPOINTS);

test("every route is served under its own declaration, and every declaration is served", async () => {
  const served: string[] = [];
  for (const { file, path } of routeFiles.filter(({ path }) => !NOT_OPERATIONS.includes(path))) {
    const exported = await import(file);
    for (const method of METHODS.filter((name) => name in exported)) {
      const route = `${method} ${path.replace(/\[(\w+)\]/g, "{$1}")}`;
      const { endpoint } = exported[method];
      expect(declared.includes(endpoint) && `${endpoint.method} ${endpoint.path}`, route).toBe(route);
      served.push(route);
    }
  }
  expect(served.sort()).toEqual(declared.map(({ method, path }) => `${method} ${path}`).sort());
});

test("the OpenAPI document has each declaration, and only valid schemas and references", () => {
  const document = openApiDocument();
  for (const [name, { method, path }] of Object.entries(ENDPOINTS))
    expect(document.paths[path]?.[method.toLowerCase()]?.operationId).toBe(name);
  const ajv = new Ajv2020();
  const schemas: unknown[] = Object.values(document.components.schemas);
  JSON.parse(JSON.stringify(document), (key, value) => {
    if (key === "schema") schemas.push(value);
    if (key === "$ref") expect(document).toHaveProperty(value.split("/").slice(1));
    return value;
  });
  expect(schemas.length).toBeGreaterThan(declared.length);
  expect(schemas.filter((schema) => !ajv.validateSchema(schema as object))).toEqual([]);
});

/** The places in a request where any amount could be sent. */
function unlimited(given: unknown, at: string): string[] {
  const schema = given as JsonSchema;
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.flatMap((option) => unlimited(option, at));
  const types = [schema.type].flat();
  if (schema.enum || "const" in schema) return [];
  if (!schema.type || (types.includes("string") && !schema.maxLength)) return [at];
  if (types.includes("array")) return [...(schema.maxItems ? [] : [at]), ...unlimited(schema.items, `${at}[]`)];
  const fields = Object.entries(schema.properties ?? {})
    // It is read again by its provider's or kind's own schema, and those are checked below.
    .filter(([name, field]) => name !== "config" || !(field as JsonSchema).additionalProperties)
    .flatMap(([name, field]) => unlimited(field, `${at}.${name}`));
  if (!schema.additionalProperties) return fields;
  return [
    ...fields,
    ...(schema.maxProperties || (schema.propertyNames as JsonSchema)?.enum ? [] : [at]),
    ...unlimited(schema.propertyNames ?? {}, `${at} (names)`),
    ...unlimited(schema.additionalProperties, `${at}.*`),
  ];
}

test("every string, list and map in a request has a stated limit", () => {
  const loose = z.object({ a: z.string().nullable(), b: z.array(z.int()), c: z.unknown(), d: z.string().max(1) });
  expect(unlimited(requestSchema(loose), "")).toEqual([".a", ".b", ".c"]);

  const requests = Object.entries(ENDPOINTS).flatMap(([name, { query, body }]) =>
    [query, body].flatMap((schema) => (schema ? unlimited(requestSchema(schema), name) : [])),
  );
  const configs = Object.entries(openApiDocument().components.schemas).flatMap(([name, schema]) =>
    name.startsWith("config.") ? unlimited(schema, name) : [],
  );
  expect([...requests, ...configs]).toEqual([]);
});
