import { z } from "zod";
import { invalid, notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import { audit } from "@/lib/auth/audit/write";
import type { ApiKey } from "@/lib/generated/prisma/client";
import { randomToken, sha256 } from "@/lib/infra/runtime/crypto";
import { db, type Db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import type { Actor } from "@/lib/auth/actor";
import { loadKeyCreators } from "./creators";
import { withdrawInvitationsBy } from "@/lib/auth/members/guards";
import type { KeyScope } from "@/lib/shared/model/roles";

interface NewKey {
  name: string;
  scope: KeyScope;
  expiresAt?: Date | null;
}

interface Creator {
  id: string;
  email: string;
  role: string | null;
}

type ListedKey = ApiKey & { status: "active" | "expired" | "revoked"; maker: Creator | null };

function statusOf({ revokedAt, expiresAt }: ApiKey): ListedKey["status"] {
  if (revokedAt) return "revoked";
  return expiresAt !== null && expiresAt <= new Date() ? "expired" : "active";
}

async function loadPresenter(tx: Db, workspaceId: string): Promise<(key: ApiKey) => ListedKey> {
  const creators = await loadKeyCreators(tx, workspaceId);
  const users = await tx.user.findMany({
    where: { id: { in: [...new Set(creators.values())] } },
    select: { id: true, email: true, memberships: { where: { workspaceId }, select: { role: true } } },
  });
  return (key) => {
    const user = users.find(({ id }) => id === creators.get(key.id));
    const maker = user ? { id: user.id, email: user.email, role: user.memberships[0]?.role ?? null } : null;
    return { ...key, status: statusOf(key), maker };
  };
}

/** Only the key's hash is kept, so this is the one time it can be shown. */
export async function issueApiKey(tx: Db, actor: Actor, input: NewKey): Promise<ListedKey & { key: string }> {
  const id = newId("key");
  const key = `hrld_${randomToken()}`;
  const row = await tx.apiKey.create({
    data: {
      ...input,
      id,
      workspaceId: actor.workspaceId,
      hash: sha256(key),
      hint: key.slice(-4),
      createdBy: actor.name,
    },
  });
  await audit(tx, actor, "api_key.created", `Created the ${input.scope} key “${input.name}”`, id);
  const present = await loadPresenter(tx, actor.workspaceId);
  return { ...present(row), key };
}

export async function createApiKey(actor: Actor, input: NewKey): Promise<ListedKey & { key: string }> {
  if (input.expiresAt && input.expiresAt <= new Date()) throw invalid({ expiresAt: "Must be in the future." });
  return inTransaction(async (tx) => {
    // Otherwise a key could escape its expiry by making its own successor.
    const latestExpiry = actor.apiKeyId && (await tx.apiKey.findUnique({ where: { id: actor.apiKeyId } }))?.expiresAt;
    if (latestExpiry && input.expiresAt && input.expiresAt > latestExpiry)
      throw invalid({
        expiresAt: `Must not be after ${latestExpiry.toISOString()}, when the key that you are using expires.`,
      });
    signal("people", actor.workspaceId, tx);
    return issueApiKey(tx, actor, { ...input, expiresAt: input.expiresAt ?? (latestExpiry || null) });
  });
}

export async function listApiKeys(
  { workspaceId }: Actor,
  { limit, cursor, makerId }: PageQuery & { makerId?: string },
): Promise<Page<ListedKey>> {
  const [before] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const made = makerId
    ? [...(await loadKeyCreators(db(), workspaceId))].flatMap(([id, maker]) => (maker === makerId ? id : []))
    : undefined;
  const rows = await db().apiKey.findMany({
    where: { workspaceId, id: { lt: before, in: made } },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  return toPage(rows.map(await loadPresenter(db(), workspaceId)), limit, ({ id }) => [id]);
}

export function revokeApiKey(actor: Actor, id: string): Promise<ListedKey> {
  const { workspaceId } = actor;
  return inTransaction(async (tx) => {
    const { count } = await tx.apiKey.updateMany({
      where: { id, workspaceId, revokedAt: null },
      data: { revokedAt: new Date() },
    });
    const key = await tx.apiKey.findUnique({ where: { id, workspaceId } });
    if (!key) throw notFound("API key");
    if (count > 0) {
      await audit(tx, actor, "api_key.revoked", `Revoked the ${key.scope} key “${key.name}”`, id);
      await withdrawInvitationsBy(tx, actor, { id, name: `API key “${key.name}”` });
      // Live streams check their caller again on this signal.
      signal("people", workspaceId, tx);
    }
    const present = await loadPresenter(tx, workspaceId);
    return present(key);
  });
}
