import { countAttempt } from "@/lib/auth/rate-limits";
import type { Domain } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { loadServers, recordUrl } from "@/lib/portfolio/registry/directory";
import { lookUp } from "@/lib/portfolio/registry/look-up";
import { saveResult } from "@/lib/portfolio/registry/save";
import { place } from "@/lib/portfolio/registry/schedule.sql";
import { isApiError } from "@/lib/shared/errors";
import type { CheckOutcome, CheckSource } from "./source";

async function ask({ id: domainId, workspaceId, name }: Domain): Promise<CheckOutcome> {
  await countAttempt(["checks", workspaceId]);
  const directory = await loadServers();
  if ("error" in directory) return { status: "failed", message: directory.error };
  const url = recordUrl(directory.servers, name);
  const check = await db().registryCheck.findUnique({ where: { domainId } });
  if (check?.host !== (url?.host ?? null)) await place([{ domainId, workspaceId, name, host: url?.host ?? null }]);
  if (!url) return { status: "skipped", message: "This domain's registry does not publish its records." };

  const answer = await lookUp(url, name, { urgent: true });
  const found = answer.outcome === "busy" ? [] : await saveResult({ domainId, workspaceId }, answer);
  if ("error" in answer) return { status: "failed", message: answer.error };
  if (found.length > 0) return { status: "changed", message: `${found.join(". ")}.` };
  return answer.outcome === "found"
    ? { status: "unchanged", message: "The registry shows no change." }
    : { status: "not_found", message: "The registry has no record of this name." };
}

/** Reads the domain's public record, ahead of the checks that are waiting. */
export const registrySource: CheckSource = {
  id: "registry",
  async check(domain) {
    const { registryChecks } = await db().workspace.findUniqueOrThrow({ where: { id: domain.workspaceId } });
    if (!registryChecks) return { status: "skipped", message: "Registry checks are off. An admin can turn them on." };
    if (!domain.inPortfolio) return { status: "skipped", message: "Registries are asked only about current domains." };
    try {
      return await ask(domain);
    } catch (error) {
      if (isApiError(error)) return { status: "failed", message: error.message };
      throw error;
    }
  },
};
