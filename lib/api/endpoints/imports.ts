import { z } from "zod";
import { importOptions, importPreview, importReply } from "@/lib/portfolio/import/schemas";
import { MAX_IMPORT_BYTES, MAX_IMPORT_MB } from "@/lib/shared/model/imports";
import { defineEndpoint } from "../endpoint";

const tag = "Imports";
const BODY = `The body is the CSV file itself, of up to ${MAX_IMPORT_MB} MB: name, expiry, tags, customer.`;

export const previewImport = defineEndpoint({
  method: "POST",
  path: "/api/v1/imports/preview",
  tag,
  summary: "See how a CSV file of domains would be imported",
  description: `${BODY} Nothing is stored.`,
  access: "member",
  query: importOptions,
  upload: MAX_IMPORT_BYTES,
  response: importPreview,
});

export const startImport = defineEndpoint({
  method: "POST",
  path: "/api/v1/imports",
  tag,
  summary: "Import a CSV file of domains",
  description: `${BODY} Rows with an error are left out. A file whose preview has \`questions\` is refused until they are answered.`,
  access: "member",
  query: importOptions,
  upload: MAX_IMPORT_BYTES,
  response: importReply,
  status: 202,
});

export const listImports = defineEndpoint({
  method: "GET",
  path: "/api/v1/imports",
  tag,
  summary: "The ten latest imports",
  access: "viewer",
  response: z.object({ data: z.array(importReply) }),
});

export const getImport = defineEndpoint({
  method: "GET",
  path: "/api/v1/imports/{id}",
  tag,
  summary: "Get the progress of an import",
  access: "viewer",
  response: importReply,
});

export const stopImport = defineEndpoint({
  method: "POST",
  path: "/api/v1/imports/{id}/stop",
  tag,
  summary: "Stop an import",
  description: "Rows that have been applied stay.",
  access: "member",
  response: importReply,
});
