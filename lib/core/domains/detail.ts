import type { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Domain, Prisma } from "@/lib/generated/prisma/client";
import { presentProblem } from "@/lib/core/problems/read";
import type { SenderId } from "@/lib/shared/model/providers";
import { Clock } from "@/lib/core/state/clock";
import { loadContexts } from "@/lib/core/state/context.sql";
import { db, pool } from "@/lib/infra/db/database";
import type { Holding, Values } from "@/lib/core/state/holding";
import { UNRESOLVED_PROBLEMS, stillMuted } from "./list";
import type { Observations } from "@/lib/core/state/observations";
import { toDomainName } from "@/lib/infra/text/domain-names";
import { loadProviderUrls } from "./provider-url";
import { presentRegistry, presentRegistryCheck } from "./registry";
import type { domainDetailSchema, DomainValues, Place } from "./schemas";
import { readDomain } from "@/lib/core/state/state";

function byName({ workspaceId }: Actor, name: string): Prisma.DomainWhereUniqueInput {
  return { workspaceId_name: { workspaceId, name: toDomainName(name) ?? name } };
}

/** `name` may be in any spelling. */
export async function findDomain(actor: Actor, name: string): Promise<Domain> {
  const domain = await db().domain.findUnique({ where: byName(actor, name) });
  if (!domain) throw notFound("domain");
  return domain;
}

function presentValues(values: Values): DomainValues {
  const verification = values.verification?.value;
  return {
    status: values.status?.value ?? "unknown",
    registeredOn: values.registeredOn?.value ?? null,
    expiresOn: values.expiresOn?.value ?? null,
    renewBy: values.renewBy?.value ?? null,
    redemptionEndsOn: values.redemptionEndsOn?.value ?? null,
    autoRenew: values.autoRenew?.value ?? null,
    transferLock: values.transferLock?.value ?? null,
    registrar: values.registrar?.value.name ?? null,
    nameservers: values.nameservers?.value ?? [],
    verification: verification ? { state: verification.state, deadlines: verification.deadlines ?? [] } : null,
    setBy: Object.fromEntries(
      Object.entries({ ...values }).flatMap(([field, stated]) => (stated ? [[field, stated.eventId]] : [])),
    ),
  };
}

export async function getDomain(actor: Actor, name: string): Promise<z.input<typeof domainDetailSchema>> {
  const domain = await db().domain.findUnique({
    where: byName(actor, name),
    include: { problems: UNRESOLVED_PROBLEMS, registry: true, holdings: { orderBy: { connectionId: "asc" } } },
  });
  if (!domain) throw notFound("domain");
  const contextOf = await loadContexts(pool(), [actor.workspaceId], new Date());
  const holdings = domain.holdings.map((row) => ({ ...row, observations: row.observations as Observations }));
  const state = readDomain(holdings, new Clock(contextOf(actor.workspaceId)));
  const connections = await db().connection.findMany({
    where: { workspaceId: actor.workspaceId, id: { in: domain.holdings.map(({ connectionId }) => connectionId) } },
    select: { id: true, name: true },
  });
  const categories = await db().timelineEntry.groupBy({ by: ["category"], where: { domainId: domain.id } });
  function placeOf({ connectionId, provider }: Holding): Place {
    const connectionName = connections.find(({ id }) => id === connectionId)?.name ?? null;
    return { connectionId: connectionId || null, connectionName, provider: (provider || "herald") as SenderId };
  }
  const urls = await loadProviderUrls(domain.holdings);
  const move = state.moves.find(({ from, to }) => state.current === from || state.current === to);
  return {
    ...domain,
    ...presentValues(state.values),
    registry: presentRegistry(domain.registry),
    registryCheck: presentRegistryCheck(domain.registry),
    mutedUntil: stillMuted(domain.mutedUntil),
    connectionName: state.current ? placeOf(state.current).connectionName : null,
    providerUrl: urls(domain.connectionId, domain.name),
    problems: domain.problems.map((problem) => presentProblem(problem, domain, urls)),
    categories: categories.map(({ category }) => category).sort(),
    holdings: state.holdings.map((holding) => ({
      ...placeOf(holding),
      ...presentValues(holding.values),
      current: holding === state.current,
      connectionDeleted: holding.detached,
      rank: holding.rank,
    })),
    move: move ? { from: placeOf(move.from), to: placeOf(move.to), done: move.done } : null,
  };
}
