import { z } from "zod";
import { customerInput, dateInput, domainFilter, tagsInput } from "@/lib/core/domains/filter";
import { EXPORT_TYPES, exportQuery } from "@/lib/infra/export/stream";
import {
  differenceQuery,
  differenceSchema,
  importOptions,
  importPreview,
  importReply,
  subdomainsInput,
} from "@/lib/portfolio/import/schemas";
import { MAX_IMPORT_BYTES, MAX_IMPORT_MB, MAX_NAMES, MAX_UNPACKED_MB } from "@/lib/shared/model/imports";
import { flag, okReply, pageOf, pageQuery, text } from "@/lib/shared/schemas";
import { hasLimitForCursor, LIMIT_FOR_CURSOR, stepReply, stepShape } from "@/lib/shared/steps";
import { defineEndpoint } from "../endpoint";

const tag = "Imports";
const BODY = `The body is the file itself: CSV, zipped CSV or .xlsx, of up to ${MAX_IMPORT_MB} MB, or ${MAX_UNPACKED_MB} MB unpacked.`;
const names = z
  .array(text(2000), "Must be a list of names.")
  .min(1, "Give at least one name.")
  .max(MAX_NAMES, `At most ${MAX_NAMES.toLocaleString("en")} names at once.`);
const nameList = z.array(z.string());

export const previewImport = defineEndpoint({
  method: "POST",
  path: "/api/v1/imports/preview",
  tag,
  summary: "See how a file of domains would be imported",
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
  summary: "Import a file of domains",
  description: `${BODY} Rows with an error are left out. A file whose preview asks for \`dateOrder\` or \`encoding\` is refused until that is given.`,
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

export const listDifferences = defineEndpoint({
  method: "GET",
  path: "/api/v1/imports/{id}/comparison",
  tag,
  summary: "One list of how a billing export differs from what the providers hold",
  access: "viewer",
  query: differenceQuery.extend(pageQuery.shape),
  response: pageOf(differenceSchema),
});

export const exportDifferences = defineEndpoint({
  method: "GET",
  path: "/api/v1/imports/{id}/comparison/export",
  tag,
  summary: "Download one list of a billing comparison",
  access: "viewer",
  query: differenceQuery.extend(exportQuery.shape),
  produces: EXPORT_TYPES,
});

export const addDomains = defineEndpoint({
  method: "POST",
  path: "/api/v1/domains",
  tag: "Domains",
  summary: "Add domains by hand, or correct their dates",
  description:
    "The values have the rank of a file's, so they never overrule a provider's list. Tags are added. One wrong name refuses them all.",
  access: "member",
  body: z.strictObject({
    names: names.describe("In any spelling, or as URLs."),
    expiresOn: dateInput.optional(),
    renewBy: dateInput.optional(),
    autoRenew: flag.optional(),
    tags: tagsInput.optional(),
    customer: customerInput.optional(),
    subdomains: subdomainsInput.optional(),
  }),
  response: z.object({ added: nameList, updated: nameList, unchanged: nameList }),
  status: 201,
});

export const removeDomain = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/domains/{name}",
  tag: "Domains",
  summary: "Take a domain that no provider holds out of the portfolio",
  description: "Its history stays, and adding it again brings its dates back. One that a provider holds gets 409.",
  access: "member",
  response: okReply,
});

export const removeDomains = defineEndpoint({
  method: "POST",
  path: "/api/v1/domains/remove",
  tag: "Domains",
  summary: "Take many domains out of the portfolio",
  access: "member",
  body: z
    .object({ names: names.optional(), filter: domainFilter.strict().optional(), ...stepShape(MAX_NAMES) })
    .refine(hasLimitForCursor, LIMIT_FOR_CURSOR)
    .refine((body) => !body.names !== !body.filter, "Give either `names` or `filter`."),
  response: z.object({
    removed: nameList,
    kept: z.number().describe("Those that stay, as a provider holds them."),
    ...stepReply.shape,
  }),
});
