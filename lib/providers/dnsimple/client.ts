import { z } from "zod";
import { toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { oneLine } from "@/lib/shared/text/strings";
import { ProviderError } from "../errors";
import type { DomainPage, ListedDomain, ProviderClient } from "../types";
import { call, parse, type Credentials } from "./api";
import type { DnsimpleConfig } from "./config";
import { readListRow } from "./objects";

const PAGE_SIZE = 100;

const id = z.union([z.int(), z.string().regex(/^\d+$/)]).transform(String);
const account = z.object({ id, name: z.string().nullish(), email: z.string().nullish() });
const webhook = z.object({ id, url: z.string(), suppressed_at: z.string().nullish() });
const domain = z.looseObject({ id, name: z.string() });

const whoami = z.object({ data: z.object({ account: account.nullable() }) });
const accountList = z.object({ data: z.array(account) });
const webhookList = z.object({ data: z.array(webhook) });
const domainList = z.object({
  data: z.array(domain),
  pagination: z.object({ total_entries: z.int(), total_pages: z.int() }),
});
const transferLock = z.object({ data: z.object({ enabled: z.boolean() }) });
const delegation = z.object({ data: z.array(z.string()) });

type Account = z.infer<typeof account>;

function titleOf({ id, name, email }: Account): string {
  return name || email ? `${oneLine(name || email || "", 80)} (${id})` : id;
}

export function createClient(credentials: Credentials): ProviderClient<DnsimpleConfig> {
  let accountId = credentials.accountId;

  async function get<Shape>(path: string, schema: z.ZodType<Shape>): Promise<Shape> {
    return parse(credentials, await call(credentials, "GET", path), schema);
  }

  /** An account token names its account. A user token may reach several. */
  async function findAccount(): Promise<Account> {
    const own = (await get("/whoami", whoami)).data.account;
    const reachable = own ? [own] : (await get("/accounts", accountList)).data;
    const [found, another] = reachable.filter(({ id }) => id === (credentials.accountId ?? id));
    if (found && !another) return found;
    const titles = reachable.slice(0, 10).map(titleOf).join(", ");
    if (!titles)
      throw new ProviderError("credentials", "This DNSimple token has access to no account. Use an account token.");
    throw new ProviderError(
      "credentials",
      found
        ? `This DNSimple token has access to several accounts: ${titles}. Enter the account id of the one you mean.`
        : `This DNSimple token is for ${titles}, not account ${credentials.accountId}. Correct the account id or the token.`,
    );
  }

  async function inAccount(path: string): Promise<string> {
    accountId ??= (await findAccount()).id;
    return `/${accountId}${path}`;
  }

  async function webhooks(): Promise<z.infer<typeof webhook>[]> {
    return (await get(await inAccount("/webhooks"), webhookList)).data;
  }

  /** In id order, a domain added meanwhile lands at the end. One removed shifts the pages and would hide another. */
  async function* listDomains(): AsyncIterable<DomainPage> {
    const seen = new Set<string>();
    const incomplete = new ProviderError(
      "unavailable",
      "DNSimple's domain list changed or ended early while it was read. Try again.",
    );
    let total = 0;
    for (let page = 1, pages = 1; page <= pages; page++) {
      const path = await inAccount(`/domains?sort=id:asc&per_page=${PAGE_SIZE}&page=${page}`);
      const { data, pagination } = await get(path, domainList);
      const fresh = data.filter(({ id }) => !seen.has(id));
      if (pagination.total_entries < total || (page > 1 && fresh.length === 0)) throw incomplete;
      ({ total_entries: total, total_pages: pages } = pagination);
      for (const { id } of fresh) seen.add(id);
      yield { domains: fresh.flatMap((row) => readListRow(row) ?? []), total };
    }
    if (seen.size !== total) throw incomplete;
  }

  /** Undefined where the token, the plan or the domain's ending does not offer it: the rest is still worth having. */
  async function getIfOffered<Shape>(path: string, schema: z.ZodType<Shape>): Promise<Shape | undefined> {
    try {
      return await get(await inAccount(path), schema);
    } catch (error) {
      if (error instanceof ProviderError && ["refused", "credentials"].includes(error.failure)) return undefined;
      throw error;
    }
  }

  async function readDomain(name: string): Promise<ListedDomain | null> {
    const path = `/domains/${encodeURIComponent(name)}`;
    const reply = await call(credentials, "GET", await inAccount(path));
    if (reply.status === 404) return null;
    const listed = readListRow(parse(credentials, reply, z.object({ data: domain })).data);
    if (!listed || listed.facts.mention) return listed ?? null;
    const lock = await getIfOffered(`/registrar${path}/transfer_lock`, transferLock);
    const nameservers = toDomainNames((await getIfOffered(`/registrar${path}/delegation`, delegation))?.data ?? []);
    const more = { ...(lock && { transferLock: lock.data.enabled }), ...(nameservers.length > 0 && { nameservers }) };
    return { ...listed, facts: { ...listed.facts, ...more } };
  }

  return {
    async check() {
      const found = await findAccount();
      return { message: `Connected to the DNSimple account ${titleOf(found)}.`, learned: { accountId: found.id } };
    },
    webhooks: {
      single: false,
      async list() {
        return (await webhooks()).map(({ url, suppressed_at }) => ({
          url,
          enabled: true,
          suppressed: Boolean(suppressed_at),
        }));
      },
      async register(url) {
        // What DNSimple does with a duplicate URL is unconfirmed.
        if ((await webhooks()).some((hook) => hook.url === url)) return;
        const reply = await call(credentials, "POST", await inAccount("/webhooks"), { url });
        parse(credentials, reply, z.object({ data: webhook }));
      },
      async unregister(url) {
        for (const hook of await webhooks()) {
          if (hook.url !== url) continue;
          const { status } = await call(credentials, "DELETE", await inAccount(`/webhooks/${hook.id}`));
          if (status !== 204 && status !== 404)
            throw new ProviderError("unavailable", "DNSimple did not confirm that the webhook was removed. Try again.");
        }
      },
    },
    async lookUpDomain(ref) {
      const reply = await call(credentials, "GET", await inAccount(`/domains/${encodeURIComponent(ref)}`));
      if (reply.status === 404) return null;
      return toDomainName(parse(credentials, reply, z.object({ data: domain })).data.name) ?? null;
    },
    listDomains,
    readDomain,
  };
}
