import { domainFilter } from "@/lib/core/domains/filter";
import { eventFilter } from "@/lib/core/events/filter";
import { EXPORT_TYPES, exportQuery } from "@/lib/infra/export/stream";
import { defineEndpoint } from "../endpoint";

export const exportEvents = defineEndpoint({
  method: "GET",
  path: "/api/v1/events/export",
  tag: "Events",
  summary: "Download the events that match a filter",
  description: "Newest first, streamed. JSON is one array of events as the list gives them.",
  access: "viewer",
  query: eventFilter.extend(exportQuery.shape),
  produces: EXPORT_TYPES,
});

export const exportDomains = defineEndpoint({
  method: "GET",
  path: "/api/v1/domains/export",
  tag: "Domains",
  summary: "Download the domains that match a filter",
  description: "By name, streamed. JSON is one array of domains as the list gives them. The CSV can be imported again.",
  access: "viewer",
  query: domainFilter.extend(exportQuery.shape),
  produces: EXPORT_TYPES,
});
