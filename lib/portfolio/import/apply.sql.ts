import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import type { Import } from "@/lib/generated/prisma/client";
import type { Task } from "@/lib/infra/jobs/task";
import { detailsOf } from "@/lib/providers/shared/payload";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { MINUTE } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { applyLabels, isNews, knownDomains } from "./changes.sql";
import type { ImportRow } from "@/lib/shared/model/imports";

function merged(rows: readonly ImportRow[]): ImportRow[] {
  const byName = new Map<string, ImportRow>();
  for (const row of rows) {
    const earlier = byName.get(row.name);
    byName.set(row.name, { ...row, ...earlier, tags: [...(earlier?.tags ?? []), ...row.tags] });
  }
  return [...byName.values()];
}

function eventOf({ id, workspaceId, fileName, requestedBy }: Import, stated: ImportRow): HeraldEvent {
  const { row, name, expiresOn, renewBy, autoRenew, status, registrar } = stated;
  return {
    workspaceId,
    connectionId: null,
    provider: "herald",
    source: "import",
    type: "herald.domain_imported",
    dedupeKey: `${id} ${row} ${name}`,
    category: expiresOn ? "expiry" : "other",
    summary: `${toUnicodeName(name)} was imported from a file${expiresOn ? `, expiring on ${formatDay(expiresOn)}` : ""}`,
    domains: [name],
    facts: {
      expiresOn,
      renewBy,
      autoRenew,
      status,
      registrar: registrar ? { key: `file:${registrar}`, name: registrar } : undefined,
    },
    details: detailsOf({ File: fileName, Row: row, "Imported by": requestedBy }),
    history: true,
  };
}

async function applyPart(tx: Transaction): Promise<boolean> {
  // The least advanced goes first, so that a small file does not wait for another workspace's large one.
  const claimed = await tx.query<Import>(
    `SELECT * FROM "Import" WHERE "finishedAt" IS NULL ORDER BY done LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED`,
  );
  const [job] = claimed.rows;
  if (!job) return false;
  const taken = await tx.query<{ rows: ImportRow[] }>(
    `DELETE FROM "ImportPart" WHERE "importId" = $1 AND number = $2 RETURNING rows`,
    [job.id, job.done],
  );
  const part = taken.rows[0]?.rows ?? [];
  const rows = merged(part);
  const known = await knownDomains(
    tx,
    job.workspaceId,
    rows.map(({ name }) => name),
  );
  const news = rows.filter((row) => isNews(row, known.get(row.name)));
  await raiseEvents(
    news.map((row) => eventOf(job, row)),
    tx,
  );
  await applyLabels(tx, job.workspaceId, rows);
  const done = job.done + part.length;
  await tx.query(`UPDATE "Import" SET done = $2, "finishedAt" = CASE WHEN $3 THEN now() END WHERE id = $1`, [
    job.id,
    done,
    done >= job.total || part.length === 0,
  ]);
  for (const topic of ["imports", "domains"] as const) signal(topic, job.workspaceId, tx);
  return true;
}

export const applyImports: Task = {
  name: "apply-imports",
  everyMs: MINUTE / 2,
  wakeOn: ["imports"],
  run: () => inTransaction(applyPart),
};
