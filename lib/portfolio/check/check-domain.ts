import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { findDomain, getDomain } from "@/lib/core/domains/detail";
import { providerSource } from "./provider";
import { registrySource } from "./registry";
import type { checkedDomainSchema, CheckResult } from "./schemas";
import type { CheckSource } from "./source";

/** In order of rank, so that a change which several have seen is reported by the one that knows most. */
const SOURCES: readonly CheckSource[] = [providerSource, registrySource];

/** Asks every source about one domain, and gives the domain as it then stands. */
export async function checkDomain(actor: Actor, name: string): Promise<z.input<typeof checkedDomainSchema>> {
  const checks: CheckResult[] = [];
  for (const source of SOURCES)
    checks.push({ source: source.id, ...(await source.check(await findDomain(actor, name))) });
  return { ...(await getDomain(actor, name)), checks };
}
