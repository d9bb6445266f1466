import { decryptDestinationConfig, kindOf, decryptSigningSecrets } from "@/lib/delivery/channels/stored";
import { fitWording } from "@/lib/delivery/channels/fit";
import type { Notice, SendContext, SendResult, SharedPace } from "@/lib/delivery/channels/types";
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
  readByPeople: boolean;
  /** Either a rate limit, under which it gets one message at a time, or how many requests may run side by side. */
  limit: SharedPace | { atOnce: number };
  /** How many of a group's events one message would list. */
  countListed(notice: Omit<Notice, "timeZone">): number;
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
  const { timeZone } = destination.workspace;
  let mailServer: ReturnType<SendContext["mailServer"]> | undefined;
  const context: SendContext = {
    secrets: decryptSigningSecrets(destination),
    mailServer: () => (mailServer ??= loadMailServer(destination.workspaceId)),
    original: loadOriginal,
  };
  const { limits, format } = kind;
  const key = typeof config.url === "string" ? config.url : id;
  return {
    destination,
    readByPeople: isReadByPeople(kind.id, config),
    limit: "pace" in limits ? ((await kind.sharedPace?.(config, context)) ?? { key, pace: limits.pace }) : limits,
    countListed: (notice) => (format ? fitWording({ ...notice, timeZone }, format).items.length : 1),
    async send(notice) {
      const at = new Date();
      let result: SendResult;
      try {
        result = await kind.send({ ...notice, timeZone }, config, context);
      } catch (err) {
        log.error({ err, destinationId: id }, "A notification could not be prepared");
        result = { outcome: "failed", error: "Herald could not prepare this notification. Its log has the cause." };
      }
      return { ...result, at, durationMs: Date.now() - at.getTime() };
    },
  };
}
