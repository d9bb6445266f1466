import { providers } from "@/lib/providers/registry";
import type { StandIn } from "@/lib/server/sandbox/types";

/** It breaks out of an attribute of either kind, and would load an image if it were ever read as HTML. */
export const MARKUP = `"'><img src=x onerror=alert(1)>`;
export const MARKED_DOMAIN = "marked.example";

type Tree = Record<string, unknown>;

function textPaths(value: unknown, path: string[] = []): string[][] {
  if (typeof value === "string") return [path];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => textPaths(item, [...path, key]));
}

function marked(payload: Tree, path: string[]): Tree {
  const copy = structuredClone(payload);
  const parent = path.slice(0, -1).reduce((tree, key) => tree[key] as Tree, copy);
  parent[path.at(-1)!] += MARKUP;
  return copy;
}

/**
 * Payloads of every type that a stand-in knows, with markup in every text. Markup in a type, an id or a domain's name
 * would hide the rest of an event, so each such field is marked in a payload of its own.
 */
export function markedPayloads(standIn: StandIn): Tree[] {
  const provider = providers[standIn.provider];
  const identity = (payload: Tree) => {
    try {
      const { type, domains, externalId } = provider.normalise(payload);
      return JSON.stringify([type, domains, externalId]);
    } catch {
      return "unreadable";
    }
  };
  const subject = { domain: MARKED_DOMAIN, reason: "A reason", nameservers: ["ns1.example.net"] };
  const apart = new Map<string, Tree>();
  const whole = standIn.types.map((type) => {
    const plain = standIn.payloadFor(type, subject);
    let payload: Tree = { ...plain, [MARKUP]: MARKUP };
    for (const path of textPaths(plain)) {
      const next = marked(payload, path);
      if (identity(next) === identity(plain)) payload = next;
      else apart.set(path.join("."), marked(standIn.payloadFor(type, subject), path));
    }
    return payload;
  });
  return [...whole, ...apart.values()];
}
