import { decryptDestinationConfig, kindOf, decryptSigningSecrets } from "@/lib/delivery/channels/stored";
import type { Notice, SendResult } from "@/lib/delivery/channels/types";
import type { Destination } from "@/lib/generated/prisma/client";
import { loadMailServer } from "@/lib/infra/mail/workspace";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { isReadByPeople } from "@/lib/shared/model/destinations";
import { loadOriginal } from "./original";

export interface Sent extends SendResult {
  at: Date;
  durationMs: number;
}

/** A destination with its settings decrypted, ready to send. */
export interface Channel {
  destination: Destination;
  groups: boolean;
  /** Never throws, so that one notice that cannot be composed holds up no other. */
  send(notice: Omit<Notice, "timeZone">): Promise<Sent>;
}

export async function openChannel(id: string): Promise<Channel | undefined> {
  const destination = await db().destination.findUnique({
    where: { id },
    include: { workspace: { select: { timeZone: true } } },
  });
  if (!destination) return undefined;
  const kind = kindOf(destination);
  const config = decryptDestinationConfig(destination);
  const context = {
    secrets: decryptSigningSecrets(destination),
    mailServer: () => loadMailServer(destination.workspaceId),
    original: loadOriginal,
  };
  return {
    destination,
    groups: isReadByPeople(kind.id, config),
    async send(notice) {
      const at = new Date();
      let result: SendResult;
      try {
        result = await kind.send({ ...notice, timeZone: destination.workspace.timeZone }, config, context);
      } catch (err) {
        log.error({ err, destinationId: id }, "A notification could not be prepared");
        result = { outcome: "failed", error: "Herald could not prepare this notification. Its log has the cause." };
      }
      return { ...result, at, durationMs: Date.now() - at.getTime() };
    },
  };
}
