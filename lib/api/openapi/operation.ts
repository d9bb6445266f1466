import { atLeast, KEY_ROLES, KEY_SCOPES, type KeyScope } from "@/lib/shared/model/roles";
import type { Access, Endpoint } from "../endpoint";
import { replySchema, requestSchema, type JsonSchema } from "./schemas";

interface Parameter {
  name: string;
  in: "path" | "query" | "header";
  required: boolean;
  description?: string;
  explode?: boolean;
  schema: JsonSchema;
}

type Content = Record<string, { schema?: JsonSchema }>;

export interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  security: Record<string, string[]>[];
  "x-access"?: Access;
  parameters: Parameter[];
  requestBody?: { required: boolean; description?: string; content: Content };
  responses: Record<string, { description?: string; content?: Content; $ref?: string }>;
}

export const JSON_TYPE = "application/json";

export const REFUSALS = {
  400: "The body is not JSON or is nested too deeply, or the cursor is not one that Herald gave out.",
  401: "There is no session or key, or the key has expired or was revoked.",
  403: "The role or the key's scope is too low, or a browser sent the request from another site.",
  404: "It does not exist in this workspace.",
  409: "It cannot be done in the present state.",
  413: "The body is too large.",
  422: "A value is wrong or past its limit. `fields` names each.",
  429: "Too many attempts. `Retry-After` says when to try again.",
  503: "Herald cannot reach its database. Try again.",
};

function lowestScope({ access, sessionOnly }: Endpoint): KeyScope | undefined {
  if (access === "public" || access === "user" || sessionOnly) return undefined;
  return KEY_SCOPES.find((scope) => atLeast(KEY_ROLES[scope], access));
}

function parametersOf({ path, query }: Endpoint): Parameter[] {
  const { properties = {}, required = [] } = query ? requestSchema(query) : {};
  return [
    ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]): Parameter => ({
      name,
      in: "path",
      required: true,
      schema: { type: "string" },
    })),
    ...Object.entries(properties as Record<string, JsonSchema>).map(
      ([name, { description, ...schema }]): Parameter => ({
        name,
        in: "query",
        required: required.includes(name) && schema.default === undefined,
        description,
        explode: schema.type === "array" ? false : undefined,
        schema,
      }),
    ),
  ];
}

function requestBodyOf({ body, upload }: Endpoint): Operation["requestBody"] {
  if (upload) {
    const description = `The bytes themselves, up to ${upload / 2 ** 20} MB.`;
    return { required: true, description, content: { "application/octet-stream": {} } };
  }
  return body && { required: true, content: { [JSON_TYPE]: { schema: requestSchema(body) } } };
}

function responsesOf({
  access,
  path,
  query,
  body,
  upload,
  response,
  produces = [],
  status = 200,
}: Endpoint): Operation["responses"] {
  const content = response
    ? { [JSON_TYPE]: { schema: replySchema(response) } }
    : Object.fromEntries(produces.map((type) => [type, {}]));
  const refusals = [
    (body ?? query) && 400,
    access !== "public" && 401,
    access !== "public" && 403,
    path.includes("{") && 404,
    (body ?? upload) && 413,
    (body ?? query) && 422,
  ].filter(Boolean);
  return {
    [status]: { description: { 200: "Done.", 201: "Created.", 202: "Started." }[status], content },
    ...Object.fromEntries(refusals.map((code) => [String(code), { $ref: `#/components/responses/${code}` }])),
    default: { $ref: "#/components/responses/default" },
  };
}

export function operationOf(operationId: string, endpoint: Endpoint): Operation {
  const { tag, summary, description, access } = endpoint;
  const scope = lowestScope(endpoint);
  return {
    operationId,
    tags: [tag],
    summary,
    description,
    security: access === "public" ? [] : [...(scope ? [{ apiKey: [scope] }] : []), { session: [] }],
    "x-access": access,
    parameters: parametersOf(endpoint),
    requestBody: requestBodyOf(endpoint),
    responses: responsesOf(endpoint),
  };
}
