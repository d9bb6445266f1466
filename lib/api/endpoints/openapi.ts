import { z } from "zod";
import { defineEndpoint } from "../endpoint";

export const getOpenApi = defineEndpoint({
  method: "GET",
  path: "/api/v1/openapi.json",
  tag: "Installation",
  summary: "This API as an OpenAPI 3.1 document",
  access: "public",
  response: z.looseObject({ openapi: z.string() }),
});
