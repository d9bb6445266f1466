import { sha256 } from "@/lib/infra/runtime/crypto";
import { UnreadableError } from "../errors";

const MAX_ID_LENGTH = 200;

/**
 * A dedupe key for providers whose published examples reuse one id across types. With no usable id, only an equal
 * payload counts as a repeat.
 */
export function typeAndIdKey(type: string, id: string | undefined, payload: unknown): string {
  if (id) return `${type} ${id.length > MAX_ID_LENGTH ? sha256(id) : id}`;
  try {
    return `${type} sha256:${sha256(JSON.stringify(payload))}`;
  } catch {
    throw new UnreadableError("The payload is nested too deeply.");
  }
}
