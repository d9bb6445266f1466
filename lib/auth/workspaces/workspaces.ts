import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Workspace } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import type { Actor } from "@/lib/auth/actor";

type AfterSave = (tx: Transaction, workspaceId: string) => Promise<void>;

const MAX_OWNED = 100;

export function getWorkspace({ workspaceId }: Actor): Promise<Workspace> {
  return db().workspace.findUniqueOrThrow({ where: { id: workspaceId } });
}

function saveChanges(
  actor: Actor,
  data: Partial<Workspace>,
  summaries: (string | false | undefined)[],
  afterSave?: AfterSave,
): Promise<Workspace> {
  const id = actor.workspaceId;
  return inTransaction(async (tx) => {
    for (const summary of summaries) if (summary) await audit(tx, actor, "workspace.updated", summary, id);
    signal("people", id, tx);
    if ("registryChecks" in data) signal("registry", id, tx);
    const saved = await tx.workspace.update({ where: { id }, data });
    await afterSave?.(tx, id);
    return saved;
  });
}

/** `onNewTimeZone` runs in the same transaction, for work that a later layer scheduled in the old zone. */
export async function updateWorkspace(
  actor: Actor,
  changes: { name?: string; timeZone?: string; registryChecks?: boolean },
  onNewTimeZone: AfterSave,
): Promise<Workspace> {
  const { name, timeZone, registryChecks } = changes;
  const before = await getWorkspace(actor);
  const newZone = timeZone !== undefined && timeZone !== before.timeZone;
  const summaries = [
    name && name !== before.name && `Renamed the workspace from “${before.name}” to “${name}”`,
    newZone && `Set the time zone to ${timeZone}`,
    registryChecks === !before.registryChecks && `Turned registry checks ${registryChecks ? "on" : "off"}`,
  ];
  return saveChanges(actor, changes, summaries, newZone ? onNewTimeZone : undefined);
}

export async function requireTwoStep(actor: Actor, requireTotp: boolean): Promise<Workspace> {
  const { totpEnabledAt } = await db().user.findUniqueOrThrow({ where: { id: actor.userId ?? "" } });
  if (requireTotp && !totpEnabledAt)
    throw new ApiError("conflict", "Turn on two-step sign-in for your own account first.");
  const changed = (await getWorkspace(actor)).requireTotp !== requireTotp;
  const summary = requireTotp ? "Required two-step sign-in" : "Stopped requiring two-step sign-in";
  return saveChanges(actor, { requireTotp }, [changed && summary]);
}

export async function createWorkspace(actor: Actor, input: { name: string; timeZone?: string }): Promise<Workspace> {
  const owner = { userId: actor.userId ?? "", role: "owner" };
  if ((await db().membership.count({ where: owner })) >= MAX_OWNED)
    throw new ApiError("conflict", `You own ${MAX_OWNED} workspaces, which is the most that one person can create.`);
  const timeZone = input.timeZone ?? (await getWorkspace(actor)).timeZone;
  return inTransaction(async (tx) => {
    const id = newId("wsp");
    await audit(tx, { ...actor, workspaceId: id }, "workspace.created", `Created the workspace “${input.name}”`, id);
    signal("people", actor.workspaceId, tx);
    return tx.workspace.create({ data: { id, name: input.name, timeZone, memberships: { create: owner } } });
  });
}
