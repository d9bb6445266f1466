import type { MessageSource } from "@/lib/shared/model/events";
import { readMailJson } from "./read-mail";
import { UnreadableError } from "@/lib/providers/errors";
import type { Provider } from "@/lib/providers/types";

/** The payloads in a message's bytes. Fails only with an `UnreadableError`. */
export async function readPayloads(
  provider: Provider,
  message: { source: MessageSource; body: Buffer },
): Promise<unknown[]> {
  if (message.source !== "email") return provider.read(message.body);
  const pieces = await readMailJson(message.body);
  if (pieces.length === 0) throw new UnreadableError("The email has no JSON, in its body or in an attachment.");
  return pieces.flatMap((piece) => provider.read(Buffer.from(piece)));
}
