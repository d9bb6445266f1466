import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { DomainFilter } from "@/lib/core/domains/filter";
import { listDomains } from "@/lib/core/domains/list";
import { type ApiDomain, domainSchema } from "@/lib/core/domains/schemas";
import type { EventFilter } from "@/lib/core/events/filter";
import { listEvents } from "@/lib/core/events/read";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { listDifferences } from "@/lib/portfolio/import/differences";
import type { Difference } from "@/lib/portfolio/import/schemas";
import type { DifferenceList } from "@/lib/shared/model/imports";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { db } from "@/lib/infra/db/database";
import { type ExportQuery, exportResponse, type ExportSource } from "@/lib/infra/export/stream";

const EVENT_COLUMNS: ExportSource<ApiEvent>["columns"] = {
  "Occurred (UTC)": (event) => new Date(event.occurredAt),
  Domains: (event) => event.domains,
  Summary: (event) => event.summary,
  Severity: (event) => event.severity,
  Category: (event) => event.category,
  Outcome: (event) => event.outcome,
  Provider: (event) => SENDER_NAMES[event.provider],
  Connection: (event) => event.connectionName,
  Type: (event) => event.type,
  Source: (event) => event.source,
  "Received (UTC)": (event) => new Date(event.receivedAt),
  "Acknowledged (UTC)": (event) => event.acknowledgedAt && new Date(event.acknowledgedAt),
  "Acknowledged by": (event) => event.acknowledgedBy,
  Note: (event) => event.note,
  "Event id": (event) => event.id,
  "Provider's id": (event) => event.externalId,
};

const DOMAIN_COLUMNS: ExportSource<ApiDomain>["columns"] = {
  Name: (domain) => domain.name,
  Expiry: (domain) => domain.expiresOn,
  Tags: (domain) => domain.tags,
  Customer: (domain) => domain.customer,
  "Unicode name": (domain) => domain.unicodeName,
  Status: (domain) => domain.status,
  "In portfolio": (domain) => domain.inPortfolio,
  "Renew by": (domain) => domain.renewBy,
  "Auto-renew": (domain) => domain.autoRenew,
  Provider: (domain) => domain.provider && SENDER_NAMES[domain.provider],
  "Name servers": (domain) => domain.nameservers,
  Problems: (domain) => domain.problems.map(({ kind }) => kind),
  "Last event (UTC)": (domain) => new Date(domain.lastEventAt),
};

const DIFFERENCE_COLUMNS: ExportSource<Difference>["columns"] = {
  Domain: (row) => row.name,
  Customer: (row) => row.customer,
  "Billed until": (row) => row.billedExpiry,
  "Provider's expiry": (row) => row.heldExpiry,
  Connection: (row) => row.connectionName,
};

function auditExport(actor: Actor, list: string, format: string, filter: object): Promise<void> {
  const what = Object.keys(filter).length > 0 ? `the ${list} matching ${JSON.stringify(filter)}` : `all ${list}`;
  return audit(db(), actor, `${list}.exported`, `Exported ${what} as ${format.toUpperCase()}`);
}

export async function exportEvents(
  actor: Actor,
  { format, separator, ...filter }: EventFilter & ExportQuery,
): Promise<Response> {
  await auditExport(actor, "events", format, filter);
  return exportResponse(
    { format, separator },
    { name: "events", columns: EVENT_COLUMNS, page: (paging) => listEvents(actor, { ...filter, ...paging }) },
  );
}

export async function exportDomains(
  actor: Actor,
  { format, separator, ...filter }: DomainFilter & ExportQuery,
): Promise<Response> {
  await auditExport(actor, "domains", format, filter);
  return exportResponse(
    { format, separator },
    {
      name: "domains",
      columns: DOMAIN_COLUMNS,
      async page(paging) {
        // A name never changes, so no domain is missed or given twice while events arrive.
        const page = await listDomains(actor, { ...filter, ...paging, sort: "name", order: "asc" });
        return { ...page, data: page.data.map((domain) => domainSchema.parse(domain)) };
      },
    },
  );
}

export async function exportDifferences(
  actor: Actor,
  importId: string,
  { list, ...form }: ExportQuery & { list: DifferenceList },
): Promise<Response> {
  const response = await exportResponse(form, {
    name: `billing-${list.replace("_", "-")}`,
    columns: DIFFERENCE_COLUMNS,
    page: (paging) => listDifferences(actor, importId, { list, ...paging }),
  });
  await auditExport(actor, "differences", form.format, { list });
  return response;
}
