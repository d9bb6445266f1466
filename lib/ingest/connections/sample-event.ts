import type { Actor } from "@/lib/auth/actor";
import { raiseEvents } from "@/lib/core/events/raise";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { providerOf } from "@/lib/providers/config";
import { ApiError } from "@/lib/shared/errors";
import { findConnection } from "./read";

/**
 * Raises an event that takes a real one's way through the inbox, the settings and the destinations. It is Herald's own
 * and names no domain: a made-up provider payload would reach pass-through receivers with a valid signature.
 */
export async function sendSampleEvent(actor: Actor, id: string): Promise<{ eventId: string; destinations: number }> {
  const connection = await findConnection(actor, id);
  const provider = providerOf(connection);
  if (!provider.webhook) throw new ApiError("conflict", "Only a connection that takes webhooks has a sample event.");
  const [raised] = await raiseEvents([
    {
      workspaceId: actor.workspaceId,
      connectionId: id,
      provider: provider.id,
      type: "herald.sample_event",
      dedupeKey: newId("evt"),
      category: "test",
      summary: `Test: a sample event for ${connection.name}`,
      details: [
        { label: "What it means", value: "Events of this connection arrive here. Nothing happened to any domain." },
        { label: "Sent by", value: actor.name },
      ],
      payload: { test: true },
    },
  ]);
  const eventId = raised?.id ?? "";
  const where = { eventId, destination: { enabled: true, kind: { not: "passthrough" } } };
  return { eventId, destinations: await db().delivery.count({ where }) };
}
