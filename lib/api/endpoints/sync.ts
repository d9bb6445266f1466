import { checkedDomainSchema } from "@/lib/portfolio/check/schemas";
import { syncSchema } from "@/lib/portfolio/sync/schemas";
import { defineEndpoint } from "../endpoint";

const common = { path: "/api/v1/connections/{id}/sync", tag: "Connections", response: syncSchema } as const;

export const getSync = defineEndpoint({
  ...common,
  method: "GET",
  summary: "The progress and last result of the domain sync",
  access: "viewer",
});

export const requestSync = defineEndpoint({
  ...common,
  method: "POST",
  summary: "Sync the provider's domain list now",
  description: "Answers 409 for a connection that is paused, has no API credentials, or whose provider has no list.",
  access: "member",
  status: 202,
});

export const checkDomain = defineEndpoint({
  method: "POST",
  path: "/api/v1/domains/{name}/check",
  tag: "Domains",
  summary: "Check a domain now",
  description:
    "Reads the domain from its provider, records what has changed, and answers with the domain as it then stands. A source that fails or cannot be asked is reported in `checks`, with status 200.",
  access: "member",
  response: checkedDomainSchema,
});
