import type { MessageSource } from "@/lib/shared/model/events";
import { readPayloads } from "@/lib/ingest/pipeline/read";
import { MASK, maskSecrets, SECRET_KEY } from "@/lib/providers/shared/masking";
import type { Provider, ProviderConfig } from "@/lib/providers/types";
import { decodeText } from "@/lib/infra/text/decode";
import { storable } from "@/lib/shared/text/strings";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { MAX_EVENT_BYTES, shortenPayload } from "@/lib/ingest/pipeline/event-limits";

export interface MaskedBody {
  format: "json" | "text";
  text: string;
  omitted: "length" | "secret" | null;
}

const MAX_SHOWN = 100_000;

/** In text that cannot be parsed there is no telling where a secret ends, so all that follows a telling word is hidden. */
function upToFirstSecret(text: string): string {
  for (const { 0: word, index } of text.matchAll(/[\w-]+(?: (?:key|code)\b)?/gi)) {
    const at = word.search(SECRET_KEY);
    if (at >= 0) return `${text.slice(0, index + Math.min(word.length, at + 12))} ${MASK}`;
  }
  return text;
}

function maskedPayload(provider: Provider, payload: unknown): unknown {
  try {
    return provider.normalise(payload).payload;
  } catch {
    // Not the provider's usual shape, so a secret may sit inside any text, as in JSON encoded twice.
    const cut = (_: string, value: unknown): unknown => (typeof value === "string" ? upToFirstSecret(value) : value);
    return JSON.parse(JSON.stringify(maskSecrets(payload), cut));
  }
}

async function rendered(provider: Provider, message: { source: MessageSource; body: Buffer }): Promise<MaskedBody> {
  try {
    // Each payload takes a line of at least four characters, so later ones would not be shown.
    const shown = (await readPayloads(provider, message)).slice(0, MAX_SHOWN / 4);
    const payloads: unknown[] = [];
    for await (const payload of inTimeSlices(shown))
      payloads.push(maskedPayload(provider, message.body.length > MAX_EVENT_BYTES ? shortenPayload(payload) : payload));
    return {
      format: "json",
      text: JSON.stringify(payloads.length === 1 ? payloads[0] : payloads, null, 2),
      omitted: null,
    };
  } catch {
    const whole = decodeText(message.body).slice(0, 2 * MAX_SHOWN);
    const text = upToFirstSecret(whole);
    return { format: "text", text, omitted: text === whole ? null : "secret" };
  }
}

/** What a message holds, fit to be shown to anyone in the workspace. */
export async function maskedBody(
  provider: Provider,
  config: ProviderConfig,
  message: { source: MessageSource; body: Buffer },
): Promise<MaskedBody> {
  const body = await rendered(provider, message);
  let text = body.text.replace(/(?<=api\\?\/hooks\\?\/)[\w-]+/g, MASK);
  for (const { name, secret } of provider.fields) {
    const value = config[name];
    if (secret && typeof value === "string" && value.length >= 8) text = text.replaceAll(value, MASK);
  }
  if (text.length <= MAX_SHOWN) return { ...body, text: storable(text) };
  return { format: "text", text: storable(text.slice(0, MAX_SHOWN)), omitted: "length" };
}
