import { z } from "zod";
import { auditEntrySchema, auditFilter } from "@/lib/auth/audit/schemas";
import { EXPORT_TYPES, exportQuery } from "@/lib/infra/export/stream";
import { defineEndpoint } from "../endpoint";
import { pageOf, pageQuery } from "@/lib/shared/schemas";

const common = { method: "GET", tag: "Audit log", access: "admin" } as const;

export const listAudit = defineEndpoint({
  ...common,
  path: "/api/v1/audit",
  summary: "List who did what, newest first",
  query: auditFilter.extend(pageQuery.shape),
  response: pageOf(auditEntrySchema),
});

export const listAuditChoices = defineEndpoint({
  ...common,
  path: "/api/v1/audit/choices",
  summary: "The actions and the 500 latest actors in the log",
  response: z.object({ actions: z.array(z.string()), actors: z.array(z.object({ id: z.string(), name: z.string() })) }),
});

export const exportAudit = defineEndpoint({
  ...common,
  path: "/api/v1/audit/export",
  summary: "Download the audit log",
  query: auditFilter.extend(exportQuery.shape),
  produces: EXPORT_TYPES,
});
