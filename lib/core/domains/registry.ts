import { z } from "zod";
import type { RegistryCheck } from "@/lib/generated/prisma/client";
import { instant, oneOf } from "@/lib/shared/schemas";

export const registrySchema = z.object({
  checkedAt: instant,
  expiresOn: z.string().nullable().describe("As published. Many registries add a year at expiry, paid or not."),
  statuses: z.array(z.string()).nullable(),
  nameservers: z.array(z.string()).nullable(),
  registrar: z.string().nullable(),
  registrarIanaId: z.string().nullable(),
});

const REGISTRY_OUTCOMES = ["waiting", "found", "not_found", "no_server", "failed"] as const;

export const registryCheckSchema = z.object({
  outcome: oneOf(REGISTRY_OUTCOMES).describe("Of the last try. `no_server`: its registry publishes no records."),
  triedAt: instant.nullable(),
  server: z.string().nullable(),
  error: z.string().nullable(),
});

export function presentRegistry(check: RegistryCheck | null): z.input<typeof registrySchema> | null {
  if (!check?.readAt) return null;
  return { ...(check.record as Omit<z.input<typeof registrySchema>, "checkedAt">), checkedAt: check.readAt };
}

export function presentRegistryCheck(check: RegistryCheck | null): z.input<typeof registryCheckSchema> | null {
  return check && { outcome: check.outcome, triedAt: check.triedAt, server: check.host, error: check.error };
}
