import { isDeepStrictEqual } from "node:util";
import { ApiError, invalid } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection, Prisma } from "@/lib/generated/prisma/client";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import type { ProviderConfig } from "@/lib/providers/types";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import type { Transaction } from "@/lib/infra/db/transaction";
import { updateWithAudit, type AuditedUpdate } from "./audited-update";
import { resumeMessages } from "@/lib/ingest/pipeline/resume";
import { decryptConfig, providerOf } from "@/lib/providers/config";
import { findConnection, getConnection } from "./read";
import { secretsOverlap } from "./rotate";
import { validateConfig, missingSecrets } from "./validate-config";
import type { ConnectionChanges, WithSecrets } from "./schemas";
import { isRegistered } from "@/lib/ingest/webhooks/webhook-state";
import { generatedNames } from "@/lib/providers/withheld";

type Data = Prisma.ConnectionUpdateInput;

const LABELS = {
  name: "name",
  ackMode: "acknowledgement mode",
  pollSeconds: "poll interval",
  panelUrl: "panel link",
  restrictSourceIps: "source-IP allow-list",
} as const;

function freshStart(): Data {
  return {
    changedAt: new Date(),
    pollRequested: true,
    failures: 0,
    failure: null,
    lastError: null,
    failingSince: null,
  };
}

async function withConfig(connection: Connection, config: ProviderConfig, tx: Transaction): Promise<Data> {
  const provider = providerOf(connection);
  const before = decryptConfig(connection);
  const changed = provider.fields.filter(({ name }) => before[name] !== config[name]);
  const data: Data = { ...freshStart(), config: encryptJson(config) };
  // The environment, the username or the account's id. A new API address alone may lead to the same account.
  const otherAccount = changed.some(({ name, secret, advanced }) => !secret && !advanced && before[name]);
  if (otherAccount) data.accountChangedAt = new Date();
  if (otherAccount || changed.some(({ address }) => address)) {
    // It may be another account now. An id from the old one must never acknowledge, or hide, an event of the new.
    await tx.queueItem.deleteMany({ where: { connectionId: connection.id } });
    await tx.domainRef.deleteMany({ where: { connectionId: connection.id } });
    Object.assign(data, { queueDepth: null, unseen: 0, lastSuccessAt: null, backlogBatchId: null });
  }
  const registered = generatedNames(provider);
  const outdated = isRegistered(connection) && changed.some(({ name }) => registered.includes(name));
  return outdated ? { ...data, ...secretsOverlap(connection) } : data;
}

function describe(connection: Connection, paused: boolean | undefined, changed: string[]): Omit<AuditedUpdate, "data"> {
  const subject = `the connection “${connection.name}”`;
  const what = new Intl.ListFormat("en-GB").format(changed);
  if (paused === undefined || paused === connection.paused)
    return { action: "updated", summary: what ? `Changed the ${what} of ${subject}` : `Saved ${subject} unchanged` };
  return {
    action: paused ? "paused" : "resumed",
    summary: `${paused ? "Paused" : "Resumed"} ${subject}${what && ` and changed its ${what}`}`,
  };
}

export async function updateConnection(
  actor: Actor,
  id: string,
  { config: changes, ...plain }: ConnectionChanges,
): Promise<WithSecrets> {
  const found = await findConnection(actor, id);
  const provider = providerOf(found);
  if (plain.restrictSourceIps && !provider.webhook?.sourceIps)
    throw invalid({ restrictSourceIps: `${SENDER_NAMES[provider.id]} does not publish the addresses it sends from.` });
  const given = changes && (await validateConfig(provider, decryptConfig(found), changes));
  const secrets = given ? missingSecrets(provider, given) : {};
  // Through JSON, as the stored settings went, which drops the keys that hold nothing.
  const config = given && (JSON.parse(JSON.stringify({ ...given, ...secrets })) as ProviderConfig);

  await updateWithAudit(actor, id, async (connection, tx) => {
    if (config && !isDeepStrictEqual(decryptConfig(connection), decryptConfig(found)))
      throw new ApiError("conflict", "Someone else has just changed these settings. Check them and try again.");
    const differs = (key: keyof typeof plain): boolean => plain[key] !== undefined && plain[key] !== connection[key];
    const newConfig = config && !isDeepStrictEqual(config, decryptConfig(connection));
    const data: Data = {
      ...plain,
      ...(differs("pollSeconds") && connection.failures === 0 && { pollRequested: true }),
      ...(differs("restrictSourceIps") && { changedAt: new Date() }),
      ...(differs("paused") && !plain.paused && freshStart()),
      ...(newConfig && (await withConfig(connection, config, tx))),
    };
    const changed = Object.entries(LABELS).flatMap(([key, label]) =>
      differs(key as keyof typeof LABELS) ? label : [],
    );
    return { data, ...describe(connection, plain.paused, newConfig ? [...changed, "settings"] : changed) };
  });
  if (plain.paused === false) await resumeMessages(found);
  return { ...(await getConnection(actor, id)), secrets };
}
