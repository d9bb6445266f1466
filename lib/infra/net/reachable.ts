import { invalid } from "@/lib/shared/errors";
import { refusalOfHost } from "./guard";
import type { Field } from "@/lib/shared/forms/fields";

/** Refuses a new URL in `config` that Herald may not connect to. */
export async function requireReachable(
  fields: readonly Field[],
  stored: Record<string, unknown>,
  merged: Record<string, unknown>,
): Promise<void> {
  for (const { name, type } of fields) {
    const url = merged[name];
    if (type !== "url" || typeof url !== "string" || url === stored[name]) continue;
    const refusal = await refusalOfHost(new URL(url).hostname);
    if (refusal) throw invalid({ [`config.${name}`]: refusal });
  }
}
