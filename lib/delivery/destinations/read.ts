import { z } from "zod";
import { ApiError, notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/shared/model/roles";
import { storedSecrets, withoutSecrets } from "@/lib/shared/forms/stored";
import type { Destination } from "@/lib/generated/prisma/client";
import { hasMailServer } from "@/lib/infra/mail/workspace";
import { db, type Db } from "@/lib/infra/db/database";
import { maySendTo } from "@/lib/shared/model/destination-access";
import { isReadByPeople, type DestinationStatus } from "@/lib/shared/model/destinations";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { destinationSchema, type ApiDestination, type DestinationKinds } from "./schemas";
import { decryptDestinationConfig, kindOf, decryptSigningSecrets } from "@/lib/delivery/channels/stored";

export function statusOf(
  row: Pick<Destination, "enabled" | "pausedAt" | "failingSince" | "lastSuccessAt">,
): DestinationStatus {
  if (!row.enabled) return row.pausedAt ? "paused" : "disabled";
  if (row.failingSince) return "failing";
  return row.lastSuccessAt ? "healthy" : "idle";
}

export function presentDestination(row: Destination): ApiDestination {
  const kind = kindOf(row);
  const config = decryptDestinationConfig(row);
  return destinationSchema.parse({
    ...row,
    target: kind.target(config),
    config: withoutSecrets(kind.fields, config),
    storedSecrets: storedSecrets(kind.fields, config),
    status: statusOf(row),
    signed: kind.signed ?? false,
    groups: isReadByPeople(kind.id, config),
    previousSecretUntil: decryptSigningSecrets(row).length > 1 ? row.previousSecretUntil : null,
  });
}

/** A URL's path or query often holds a token, so only those who can edit the URL get more than its origin. */
function presentTo({ role }: Actor, row: Destination): ApiDestination {
  const shown = presentDestination(row);
  const { url } = shown.config;
  if (typeof url !== "string" || atLeast(role, "admin")) return shown;
  return { ...shown, config: { ...shown.config, url: new URL(url).origin } };
}

export async function findDestination({ workspaceId }: Actor, id: string, tx: Db = db()): Promise<Destination> {
  const row = await tx.destination.findUnique({ where: { id, workspaceId } });
  if (!row) throw notFound("destination");
  return row;
}

/** A destination that this caller may replay, recover or retry to, and that can take it now. */
export async function findSendable(actor: Actor, id: string): Promise<Destination> {
  const row = await findDestination(actor, id);
  if (!maySendTo(actor, row))
    throw new ApiError("forbidden", `“${row.name}” is someone else's personal destination. Ask them or an admin.`);
  if (!row.enabled) throw new ApiError("conflict", `“${row.name}” is turned off. Turn it on first.`);
  return row;
}

export async function getDestination(actor: Actor, id: string): Promise<ApiDestination> {
  return presentTo(actor, await findDestination(actor, id));
}

export async function listDestinations(actor: Actor, { limit, cursor }: PageQuery): Promise<Page<ApiDestination>> {
  const [after] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().destination.findMany({
    where: { workspaceId: actor.workspaceId, id: { gt: after } },
    orderBy: { id: "asc" },
    take: limit + 1,
  });
  const destinations = rows.map((row) => presentTo(actor, row));
  return toPage(destinations, limit, ({ id }) => [id]);
}

export async function listKinds({ workspaceId }: Actor): Promise<DestinationKinds> {
  const data = Object.values(destinationKinds).map((kind) => ({
    ...kind,
    fields: [...kind.fields],
    setupSteps: [...kind.setupSteps],
    groups: isReadByPeople(kind.id, {}),
  }));
  return { data, hasMailServer: await hasMailServer(workspaceId) };
}
