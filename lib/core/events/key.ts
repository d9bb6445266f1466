import { sha256 } from "@/lib/infra/runtime/crypto";

/** An event's key in `EventKey`. `scope` is the id of its connection or, where it has none, of its workspace. */
export function eventKey(scope: string, dedupeKey: string): string {
  return sha256(`${scope}\n${dedupeKey}`).slice(0, 32);
}
