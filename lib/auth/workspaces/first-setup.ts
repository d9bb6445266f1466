import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import { sameSecret } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { settings } from "@/lib/infra/runtime/settings";
import { isTimeZone } from "@/lib/shared/text/zones";
import type { Actor } from "@/lib/auth/actor";
import { issueApiKey } from "@/lib/auth/api-keys/api-keys";
import { hashPassword } from "@/lib/auth/account/password-hash";
import type { SetupInput } from "./schemas";

const SET_UP = "setUpAt";

export async function needsSetup(): Promise<boolean> {
  return (await db().user.findFirst({ select: { id: true } })) === null;
}

export async function setUp(input: SetupInput, address: string): Promise<{ apiKey?: string }> {
  const alreadySetUp = new ApiError(
    "conflict",
    "Herald is already set up. Sign in, or ask an owner for an invitation.",
  );
  if (!(await needsSetup())) throw alreadySetUp;
  const { setupToken } = settings();
  if (!setupToken || !sameSecret(input.token, setupToken)) {
    throw new ApiError("forbidden", "That set-up token is wrong. Use the link that Herald printed when it started.");
  }
  const passwordHash = await hashPassword(input.password);
  const name = input.name || undefined;
  const actor = {
    workspaceId: newId("wsp"),
    userId: newId("usr"),
    role: "owner",
    name: name ?? input.email,
    address,
  } satisfies Actor;
  const timeZone = input.timeZone && isTimeZone(input.timeZone) ? input.timeZone : "UTC";
  return inTransaction(async (tx) => {
    // Of two requests at once, only one can add this row.
    const { count } = await tx.installation.createMany({
      data: { key: SET_UP, value: new Date().toISOString() },
      skipDuplicates: true,
    });
    if (count === 0) throw alreadySetUp;
    await tx.workspace.create({ data: { id: actor.workspaceId, name: input.workspace, timeZone } });
    await tx.user.create({
      data: {
        id: actor.userId,
        email: input.email,
        name,
        passwordHash,
        memberships: { create: { workspaceId: actor.workspaceId, role: "owner" } },
      },
    });
    await audit(
      tx,
      actor,
      "workspace.created",
      `Set up Herald with the workspace “${input.workspace}”`,
      actor.workspaceId,
    );
    return input.createApiKey ? { apiKey: (await issueApiKey(tx, actor, { name: "Set-up", scope: "write" })).key } : {};
  });
}
