import { decodeText } from "@/lib/infra/text/decode";
import { storable, storableJson } from "@/lib/shared/text/strings";
import { ApiError } from "@/lib/shared/errors";

export const MAX_JSON_BYTES = 2 ** 20;
export const MAX_JSON_DEPTH = 32;

function sizeInWords(bytes: number): string {
  return bytes >= 2 ** 20 ? `${bytes / 2 ** 20} MB` : `${bytes / 2 ** 10} kB`;
}

/** A request's bytes. It stops reading at the limit. */
export async function readBytes(request: Request, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): ApiError =>
    new ApiError("too_large", `That is larger than ${sizeInWords(maxBytes)}, the most this request takes.`);
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge();
  const chunks: Uint8Array[] = [];
  const reader = request.body?.getReader();
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(part.value);
  }
  return Buffer.concat(chunks);
}

/** A request's JSON, with text that PostgreSQL accepts. No body reads as an empty object. */
export async function readJsonBody(request: Request): Promise<unknown> {
  const text = decodeText(await readBytes(request, MAX_JSON_BYTES)).trim();
  try {
    return storableJson<unknown>(JSON.parse(text || "{}"), MAX_JSON_DEPTH);
  } catch (error) {
    const cause = error instanceof RangeError ? `nested more than ${MAX_JSON_DEPTH} levels deep` : "not valid JSON";
    throw new ApiError("bad_request", `The body is ${cause}.`);
  }
}

/** A query string as an object. Blank values count as left out, and a repeated name gives its values with commas. */
export function readQuery(url: URL): Record<string, string> {
  const names = [...new Set(url.searchParams.keys())];
  const values = names.map((name): [string, string] => [name, storable(url.searchParams.getAll(name).join(","))]);
  return Object.fromEntries(values.filter(([, value]) => value.trim() !== ""));
}
