import { sessionCookieName } from "@/lib/auth/sessions/cookie";
import { settings } from "@/lib/infra/runtime/settings";
import type { Endpoint } from "../endpoint";
import * as declared from "../endpoints";
import { JSON_TYPE, operationOf, REFUSALS, type Operation } from "./operation";
import { outgoingWebhook } from "./outgoing";
import { componentSchemas, errorReply, replySchema, type JsonSchema } from "./schemas";

export const ENDPOINTS: Record<string, Endpoint> = declared;

/** In the order that the reference shows them. Any other tag follows. */
const FIRST_TAGS = ["Events", "Domains", "Problems", "Connections", "Messages", "Destinations", "Deliveries"];

export type OpenApiDocument = {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  tags: { name: string }[];
  paths: Record<string, Record<string, Operation>>;
  webhooks: { event: { post: Operation } };
  components: { schemas: Record<string, JsonSchema>; responses: Operation["responses"]; securitySchemes: object };
};

function build(): OpenApiDocument {
  const paths: OpenApiDocument["paths"] = {};
  const endpoints = Object.entries(ENDPOINTS).sort(([, a], [, b]) => a.path.localeCompare(b.path, "en"));
  for (const [name, endpoint] of endpoints)
    (paths[endpoint.path] ??= {})[endpoint.method.toLowerCase()] = operationOf(name, endpoint);
  const tags = endpoints.map(([, { tag }]) => tag).sort();
  const content = { [JSON_TYPE]: { schema: replySchema(errorReply) } };
  const refusals = Object.entries({ ...REFUSALS, default: "Any other refusal or failure." });
  return {
    openapi: "3.1.0",
    info: {
      title: "Herald",
      version: "1",
      description: "Everything that Herald's pages do. Lists take `limit` and `cursor`, and give `{data, nextCursor}`.",
    },
    servers: [{ url: settings().appUrl }],
    tags: [...new Set([...FIRST_TAGS.filter((tag) => tags.includes(tag)), ...tags])].map((name) => ({ name })),
    paths,
    webhooks: { event: { post: outgoingWebhook() } },
    components: {
      schemas: componentSchemas(),
      responses: Object.fromEntries(refusals.map(([status, description]) => [status, { description, content }])),
      securitySchemes: {
        apiKey: { type: "http", scheme: "bearer", description: "A write key may also do what a read key may." },
        session: { type: "apiKey", in: "cookie", name: sessionCookieName(), description: "A signed-in browser." },
      },
    },
  };
}

let built: OpenApiDocument | undefined;

/** Built once, as anyone may ask for it. */
export function openApiDocument(): OpenApiDocument {
  return (built ??= build());
}
