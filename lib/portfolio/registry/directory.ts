import { getDomain } from "tldts";
import { z } from "zod";
import type { RegistryDirectory } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { type HttpReply, NetworkError, readJson, send } from "@/lib/infra/net/http";
import { settings } from "@/lib/infra/runtime/settings";
import { withParents } from "@/lib/infra/text/domain-names";
import { DAY, fromNow, HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";

const IANA = "https://data.iana.org/rdap/dns.json";
const IDENTITY_DIGITAL = "https://rdap.identitydigital.services/rdap/";
/** Registries that answer, though IANA's file does not list them. */
const UNLISTED: Servers = {
  de: "https://rdap.denic.de/",
  ch: "https://rdap.nic.ch/",
  li: "https://rdap.nic.li/",
  us: "https://rdap.nic.us/",
  co: "https://rdap.registry.co/co/",
  ...Object.fromEntries(["io", "me", "sh", "ac"].map((suffix) => [suffix, IDENTITY_DIGITAL])),
};
const RETRY = 15 * MINUTE;

/** Base URLs by suffix. */
export type Servers = Record<string, string>;

const fileSchema = z.object({ services: z.array(z.tuple([z.array(z.string()), z.array(z.string())])).min(1) });

export function directoryUrl(): string {
  return settings().rdapBootstrapUrl ?? IANA;
}

/** Reads a bootstrap file (RFC 9224), preferring HTTPS. Undefined for anything else. */
export function readServers(json: unknown): Servers | undefined {
  const entries = fileSchema.safeParse(json).data?.services.flatMap(([suffixes, urls]) => {
    const usable = urls.filter((url) => /^https?:/.test(url) && URL.canParse(url));
    const base = usable.find((url) => url.startsWith("https:")) ?? usable[0];
    return base ? suffixes.map((suffix) => [suffix.toLowerCase(), base.replace(/\/?$/, "/")] as const) : [];
  });
  return entries && Object.fromEntries(entries);
}

/** Where to read a name's record. A registry knows nothing of a subdomain, or of a name under a private suffix. */
export function recordUrl(servers: Servers, name: string): URL | undefined {
  if (getDomain(name, { allowPrivateDomains: false }) !== name) return undefined;
  const suffixes = [...withParents(name).slice(1), name.slice(name.lastIndexOf(".") + 1)];
  const suffix = suffixes.find((candidate) => Object.hasOwn(servers, candidate));
  return suffix === undefined ? undefined : new URL(`domain/${name}`, servers[suffix]);
}

function freshUntil({ headers }: HttpReply): Date {
  const maxAge = Number(/max-age=(\d+)/.exec(String(headers["cache-control"]))?.[1] ?? Infinity) * SECOND;
  return fromNow(Math.min(Math.max(maxAge, HOUR), DAY));
}

type Update = Pick<RegistryDirectory, "staleAt" | "error"> & { servers?: Servers; etag?: string; modified?: string };

async function download(url: string, stored: RegistryDirectory | null): Promise<Update> {
  const failed = (error: string): Update => ({ staleAt: fromNow(RETRY), error });
  try {
    const headers = {
      ...(stored?.etag && { "if-none-match": stored.etag }),
      ...(stored?.modified && { "if-modified-since": stored.modified }),
    };
    const reply = await send({ method: "GET", url, headers, maxBytes: 2 ** 21 });
    if (reply.status === 304) return { staleAt: freshUntil(reply), error: null };
    const servers = reply.status === 200 ? readServers(readJson(reply)) : undefined;
    if (!servers) return failed(`${new URL(url).host} did not send the list of registries (HTTP ${reply.status}).`);
    const [etag, modified] = [reply.headers.etag?.toString(), reply.headers["last-modified"]?.toString()];
    return { servers, etag, modified, staleAt: freshUntil(reply), error: null };
  } catch (error) {
    if (error instanceof NetworkError) return failed(error.message);
    throw error;
  }
}

/** The servers in the last good copy, which is refreshed when it is stale. With no copy yet, why there is none. */
export async function loadServers(): Promise<{ servers: Servers } | { error: string }> {
  const url = directoryUrl();
  let stored = await db().registryDirectory.findUnique({ where: { url } });
  if (!stored || stored.staleAt <= new Date()) {
    const update = await download(url, stored);
    stored = await db().registryDirectory.upsert({ where: { url }, update, create: { url, servers: {}, ...update } });
  }
  const servers = stored.servers as Servers;
  if (stored.error && Object.keys(servers).length === 0) return { error: stored.error };
  return { servers: url === IANA ? { ...UNLISTED, ...servers } : servers };
}
