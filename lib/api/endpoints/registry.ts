import { registryProgressSchema } from "@/lib/portfolio/registry/progress";
import { defineEndpoint } from "../endpoint";

export const getRegistryProgress = defineEndpoint({
  tag: "Domains",
  method: "GET",
  path: "/api/v1/registry",
  summary: "How far the registry checks have got",
  access: "viewer",
  response: registryProgressSchema,
});
