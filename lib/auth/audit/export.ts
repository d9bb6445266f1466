import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { exportResponse, type ExportQuery, type ExportSource } from "@/lib/infra/export/stream";
import { db } from "@/lib/infra/db/database";
import { listAudit } from "./read";
import { auditEntrySchema, type AuditFilter } from "./schemas";
import { audit } from "./write";

const COLUMNS: ExportSource<z.output<typeof auditEntrySchema>>["columns"] = {
  "Time (UTC)": (entry) => new Date(entry.at),
  Actor: (entry) => entry.actorName,
  Action: (entry) => entry.action,
  Summary: (entry) => entry.summary,
  Address: (entry) => entry.address,
  "Actor id": (entry) => entry.actorId,
  "Target id": (entry) => entry.targetId,
  "Entry id": (entry) => entry.id,
};

export async function exportAudit(
  actor: Actor,
  { format, separator, ...filter }: AuditFilter & ExportQuery,
): Promise<Response> {
  const part = Object.keys(filter).length > 0 ? ` matching ${JSON.stringify(filter)}` : "";
  await audit(db(), actor, "audit.exported", `Exported the audit log${part} as ${format.toUpperCase()}`);
  return exportResponse(
    { format, separator },
    {
      name: "audit-log",
      columns: COLUMNS,
      async page(place) {
        const page = await listAudit(actor, { ...filter, ...place });
        return { ...page, data: page.data.map((entry) => auditEntrySchema.parse(entry)) };
      },
    },
  );
}
