import type { MessageSource } from "@/lib/events/vocabulary";
import type { Provider } from "@/lib/providers/types";

/** The payloads in a message's bytes. Fails only with an `UnreadableError`. */
export async function readPayloads(
  provider: Provider,
  message: { source: MessageSource; body: Buffer },
): Promise<unknown[]> {
  return provider.read(message.body);
}
