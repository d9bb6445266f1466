import { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { getWorkspace } from "@/lib/auth/workspaces/workspaces";
import { db } from "@/lib/infra/db/database";
import { instant } from "@/lib/shared/schemas";
import { DAY } from "@/lib/shared/text/dates";
import { directoryUrl } from "./directory";
import { PACE } from "./pace.sql";
import { countByHost, type HostCounts } from "./schedule.sql";

const count = z.number().int();

export const registryProgressSchema = z.object({
  enabled: z.boolean(),
  total: count.describe("Domains in the portfolio."),
  checked: count.describe("Those for which a registry has answered."),
  failed: count.describe("Those whose last check failed."),
  noServer: count.describe("Those whose registry publishes no records."),
  error: z.string().nullable().describe("Why the list of registries could not be read."),
  servers: z.array(
    z.object({
      host: z.string(),
      total: count,
      due: count,
      pausedUntil: instant.nullable(),
      tooMany: z.boolean().describe("It has more domains than the pace allows, so the most urgent go first."),
    }),
  ),
});

/** A request and the gap after it take about half as long again as the gap alone. */
const CHECKS_A_DAY = DAY / (PACE * 1.5);

export async function getRegistryProgress(actor: Actor): Promise<z.input<typeof registryProgressSchema>> {
  const { workspaceId } = actor;
  const { registryChecks: enabled } = await getWorkspace(actor);
  const [total, hosts, directory] = await Promise.all([
    db().domain.count({ where: { workspaceId, inPortfolio: true } }),
    enabled ? countByHost(workspaceId) : [],
    enabled ? db().registryDirectory.findUnique({ where: { url: directoryUrl() }, select: { error: true } }) : null,
  ]);
  const sum = (field: keyof Pick<HostCounts, "checked" | "failed">): number =>
    hosts.reduce((all, host) => all + host[field], 0);
  return {
    enabled,
    total,
    checked: sum("checked"),
    failed: sum("failed"),
    noServer: hosts.find(({ host }) => host === null)?.total ?? 0,
    error: directory?.error ?? null,
    servers: hosts.flatMap(({ host, total: all, urgent, due, pausedUntil }) =>
      host ? [{ host, total: all, due, pausedUntil, tooMany: urgent + (all - urgent) / 7 > CHECKS_A_DAY }] : [],
    ),
  };
}
