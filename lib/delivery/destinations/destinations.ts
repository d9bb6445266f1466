import { ApiError, invalid, parseInput } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { rescheduleDigest, retryNow, skipPending } from "@/lib/delivery/queue/pending";
import { requireReachable } from "@/lib/infra/net/reachable";
import { mergeConfig, requireSecretsAgain } from "@/lib/shared/forms/stored";
import type { Destination, Prisma } from "@/lib/generated/prisma/client";
import { encrypt, encryptJson } from "@/lib/infra/runtime/crypto";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { isReadByPeople, KIND_NAMES } from "@/lib/shared/model/destinations";
import { findDestination, presentDestination } from "./read";
import type { ApiDestination, DestinationChanges, NewDestination } from "./schemas";
import { generateSecret } from "@/lib/delivery/channels/signing";
import { decryptDestinationConfig, kindOf } from "@/lib/delivery/channels/stored";
import type { DestinationConfig, DestinationKind } from "@/lib/delivery/channels/types";

const MAX_DESTINATIONS = 200;

async function validateConfig(
  kind: DestinationKind,
  stored: DestinationConfig,
  changes: DestinationConfig,
): Promise<DestinationConfig> {
  const names = kind.fields.map(({ name }) => name);
  const unknown = Object.keys(changes).find((name) => !names.includes(name) && (changes[name] ?? "") !== "");
  if (unknown !== undefined) {
    const advice = `${KIND_NAMES[kind.id]} has no such setting. Its settings are ${names.join(", ")}.`;
    throw invalid({ [`config.${oneLine(unknown, 100)}`]: advice });
  }
  const merged = parseInput(kind.config, mergeConfig(kind.fields, stored, changes), "config");
  requireSecretsAgain(kind.fields, { stored, changes, merged }, "config.");
  await requireReachable(kind.fields, stored, merged);
  return merged;
}

function checkSchedule(kind: DestinationKind, config: DestinationConfig, schedule: string = "instant"): void {
  if (schedule !== "instant" && !isReadByPeople(kind.id, config))
    throw invalid({ schedule: "Must be instant: a program gets one message per event, never a digest." });
}

export async function createDestination(
  actor: Actor,
  input: NewDestination,
  ownerId?: string,
): Promise<ApiDestination & { secret?: string }> {
  const { workspaceId } = actor;
  const kind = kindOf(input);
  const config = await validateConfig(kind, {}, input.config);
  checkSchedule(kind, config, input.schedule);
  const secret = kind.signed ? generateSecret() : undefined;
  const row = await inTransaction(async (tx) => {
    if ((await tx.destination.count({ where: { workspaceId } })) >= MAX_DESTINATIONS)
      throw new ApiError("conflict", `A workspace can have ${MAX_DESTINATIONS} destinations. Delete one first.`);
    const created = await tx.destination.create({
      data: {
        ...input,
        id: newId("dst"),
        workspaceId,
        ownerId,
        config: encryptJson(config),
        secret: secret ? encrypt(Buffer.from(secret)) : null,
        escalatingSince: input.escalateAfterMinutes ? new Date() : null,
      },
    });
    const summary = `Added the destination “${created.name}” (${KIND_NAMES[kind.id]}, ${kind.target(config)})`;
    await audit(tx, actor, "destination.created", summary, created.id);
    signal("destinations", workspaceId, tx);
    return created;
  });
  return { ...presentDestination(row), secret };
}

/** Columns that follow from a change. Turning it on, or new settings, clear its failure. */
function derivedColumns(
  before: Destination,
  changes: DestinationChanges,
  fixed: boolean,
): Prisma.DestinationUpdateInput {
  return {
    ...(fixed && { failingSince: null, lastError: null }),
    ...(changes.enabled && { pausedAt: null }),
    ...(changes.escalateAfterMinutes && !before.escalateAfterMinutes && { escalatingSince: new Date() }),
  };
}

export async function updateDestination(
  actor: Actor,
  id: string,
  changes: DestinationChanges,
): Promise<ApiDestination> {
  const before = await findDestination(actor, id);
  const kind = kindOf(before);
  if (changes.kind && changes.kind !== kind.id) throw invalid({ kind: "Cannot be changed. Add a new destination." });
  const stored = decryptDestinationConfig(before);
  const config = changes.config ? await validateConfig(kind, stored, changes.config) : stored;
  checkSchedule(kind, config, changes.schedule ?? before.schedule);
  const reconfigured = JSON.stringify(config) !== JSON.stringify(stored);
  const toggled = changes.enabled !== undefined && changes.enabled !== before.enabled;
  const fixed = (changes.enabled ?? before.enabled) && (reconfigured || toggled);

  return inTransaction(async (tx) => {
    const after = await tx.destination.update({
      where: { id },
      data: {
        ...changes,
        config: reconfigured ? encryptJson(config) : undefined,
        ...derivedColumns(before, changes, fixed),
      },
    });
    if (!after.enabled) await skipPending(tx, after);
    if (fixed) await retryNow(tx, actor.workspaceId, { id });
    if (after.schedule !== before.schedule || after.digestHour !== before.digestHour) await rescheduleDigest(tx, after);
    const verb = toggled ? `Turned ${after.enabled ? "on" : "off"}` : "Changed";
    const summary = `${verb} the destination “${after.name}” (${kind.target(config)})`;
    await audit(tx, actor, "destination.updated", summary, id);
    signal("destinations", actor.workspaceId, tx);
    return presentDestination(after);
  });
}

export async function deleteDestination(actor: Actor, id: string): Promise<{ ok: true }> {
  await inTransaction(async (tx) => {
    const { name } = await findDestination(actor, id, tx);
    await tx.notificationRule.deleteMany({ where: { destinationId: id } });
    await tx.workspaceNotificationRule.deleteMany({ where: { destinationId: id } });
    await tx.destination.deleteMany({ where: { id } });
    await audit(tx, actor, "destination.deleted", `Deleted the destination “${name}”`, id);
    signal("destinations", actor.workspaceId, tx);
  });
  return { ok: true };
}

/** Makes a new signing secret. The old one signs beside it for 24 hours, unless it has leaked and must stop `now`. */
export async function rotateSecret(
  actor: Actor,
  id: string,
  now: boolean,
): Promise<ApiDestination & { secret: string }> {
  const secret = generateSecret();
  return inTransaction(async (tx) => {
    const before = await findDestination(actor, id, tx);
    if (!before.secret) throw new ApiError("conflict", "Only a webhook destination has a signing secret.");
    const after = await tx.destination.update({
      where: { id },
      data: {
        secret: encrypt(Buffer.from(secret)),
        previousSecret: now ? null : before.secret,
        previousSecretUntil: now ? null : fromNow(DAY),
      },
    });
    await audit(tx, actor, "destination.secret_rotated", `Rotated the signing secret of “${after.name}”`, id);
    signal("destinations", actor.workspaceId, tx);
    return { ...presentDestination(after), secret };
  });
}
