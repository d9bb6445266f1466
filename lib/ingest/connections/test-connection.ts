import { ApiError } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection } from "@/lib/generated/prisma/client";
import { ProviderError } from "@/lib/providers/errors";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import type { Provider, ProviderConfig } from "@/lib/providers/types";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { decryptConfig, providerOf } from "@/lib/providers/config";
import { findConnection } from "./read";
import { validateConfig } from "./validate-config";
import type { NewConnection, TestResult } from "./schemas";
import { withoutWithheld } from "@/lib/providers/withheld";

async function test(provider: Provider, config: ProviderConfig): Promise<TestResult> {
  const client = provider.connect?.(withoutWithheld(config));
  if (!client) {
    const reason = provider.connect
      ? "These settings have no API credentials"
      : `Herald calls no ${SENDER_NAMES[provider.id]} API`;
    throw new ApiError("conflict", `${reason}, so there is nothing to test. Events can still arrive.`);
  }
  try {
    const { message, learned = {} } = await client.check();
    return { ok: true, message, learned };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    return { ok: false, message: error.message, learned: {} };
  }
}

/** Saves what the provider revealed, unless the settings have changed meanwhile. */
export async function saveLearnedSettings(connection: Connection, learned: ProviderConfig = {}): Promise<void> {
  const config = decryptConfig(connection);
  if (Object.entries(learned).every(([name, value]) => config[name] === value)) return;
  await db().connection.updateMany({
    where: { id: connection.id, config: connection.config },
    data: { config: encryptJson({ ...config, ...learned }) },
  });
}

export async function testSettings(input: Pick<NewConnection, "provider" | "config">): Promise<TestResult> {
  const provider = providerOf(input);
  return test(provider, await validateConfig(provider, {}, input.config));
}

/** With `changes`, it tries them on top of the stored settings and saves nothing. */
export async function testConnection(actor: Actor, id: string, changes?: ProviderConfig): Promise<TestResult> {
  const connection = await findConnection(actor, id);
  const provider = providerOf(connection);
  if (changes) return test(provider, await validateConfig(provider, decryptConfig(connection), changes));
  const result = await test(provider, decryptConfig(connection));
  if (result.ok) {
    await saveLearnedSettings(connection, result.learned);
    // Whatever was wrong has been fixed at the provider, so there is no reason to wait for the end of the back-off.
    await db().connection.updateMany({ where: { id, failures: { gt: 0 } }, data: { pollRequested: true } });
    await signal("connections", actor.workspaceId);
  }
  return result;
}
