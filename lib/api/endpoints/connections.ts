import { connectionSchema, newConnection, withSecretsSchema } from "@/lib/connections/shape";
import { defineEndpoint } from "../endpoint";
import { okReply, pageOf, pageQuery } from "../schemas";

const tag = "Connections";

export const listConnections = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections",
  tag,
  summary: "List connections, oldest first",
  access: "viewer",
  query: pageQuery,
  response: pageOf(connectionSchema),
});

export const createConnection = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections",
  tag,
  summary: "Add a connection",
  access: "admin",
  body: newConnection,
  response: withSecretsSchema,
  status: 201,
});

export const getConnection = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections/{id}",
  tag,
  summary: "One connection, with its health",
  access: "viewer",
  response: connectionSchema,
});

export const pollConnection = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/poll",
  tag,
  summary: "Start a poll now",
  access: "member",
  response: okReply,
});
