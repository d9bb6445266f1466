import { applySettings } from "@/lib/infra/runtime/settings";
import { DEFAULT_NAMESERVERS } from "@/lib/server/sandbox/portfolio";
import { type Registration, type SandboxRegistry, startRegistry } from "@/lib/server/sandbox/registry";
import { dayFromNow, nameserversAt, type SeedEvent } from "@/lib/server/sandbox/story";
import type { Happening, HeldDomain } from "@/lib/server/sandbox/types";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { addDays } from "@/lib/shared/text/dates";
import type { Sandbox } from "./accounts";
import type { Call } from "./client";
import { DELETED_AT_REGISTRY } from "./problem-domains";

const LOCK = "client transfer prohibited";
const NEW_REGISTRAR = "thistle-and-thread.example";
const ON_HOLD = "abbey-road-dairy.example";

/** Domains that no connection has, with the days until they expire. */
export const HELD_ELSEWHERE = { [ON_HOLD]: 70, "kingfisher-boats.example": 130, [NEW_REGISTRAR]: 190 };

/** What the registry shows after a story's last step, beyond what the account's list does. */
const LAST_STEP_SHOWS: Partial<Record<Happening, string>> = {
  transfer_out_started: "pending transfer",
  verification_suspended: "client hold",
};

function elsewhere(expiresOn: string): Registration {
  const nameservers = nameserversAt("other-registrar.example");
  return { expiresOn, statuses: [LOCK], nameservers, registrar: { name: "Other Registrar" } };
}

function inAccount(held: HeldDomain, last: SeedEvent | undefined): Registration {
  const lapsed = held.expiresOn < dayFromNow(0);
  const statuses = [
    held.locked && LOCK,
    held.onHold && "server hold",
    lapsed && "auto renew period",
    last && LAST_STEP_SHOWS[last.happening],
  ].filter((status) => typeof status === "string");
  return {
    expiresOn: lapsed ? addDays(held.expiresOn, 365) : held.expiresOn,
    statuses: statuses.length > 0 ? statuses : ["active"],
    nameservers: held.nameservers,
  };
}

/** A registry that reads the stand-ins' accounts at each request, and so agrees with them as events come. */
export async function startDemoRegistry({ accounts }: Sandbox, events: readonly SeedEvent[]): Promise<SandboxRegistry> {
  const registry = await startRegistry((name) => {
    const story = events.filter(({ domain, happening }) => domain === name && happening !== "added_from_elsewhere");
    const last = story.at(-1);
    for (const { standIn } of Object.values(accounts)) {
      const held = standIn.portfolio.get(name);
      if (held) return { ...inAccount(held, last), registrar: { name: SENDER_NAMES[standIn.provider] } };
    }
    if (last?.happening === "transfer_in_started") return elsewhere(dayFromNow(200));
    const { expiresOn } = last ?? {};
    if (!last || !story.some(({ happening }) => happening === "deleted"))
      return expiresOn ? elsewhere(expiresOn) : undefined;
    const registrar = { name: SENDER_NAMES[last.provider] };
    return { expiresOn, statuses: ["redemption period"], nameservers: DEFAULT_NAMESERVERS, registrar };
  });
  for (const [name, days] of Object.entries(HELD_ELSEWHERE)) registry.domains.set(name, elsewhere(dayFromNow(days)));
  applySettings({ RDAP_BOOTSTRAP_URL: registry.bootstrapUrl });
  return registry;
}

/** Turns checks on, and has the registry show three things that nobody else reports. Each check takes a second. */
export async function checkRegistry(call: Call, { domains }: SandboxRegistry): Promise<void> {
  const { name: deleted, provider, expiresIn } = DELETED_AT_REGISTRY;
  domains.set(deleted, {
    expiresOn: dayFromNow(expiresIn),
    statuses: [LOCK],
    registrar: { name: SENDER_NAMES[provider] },
  });
  await call("PATCH /api/v1/workspace", { body: { registryChecks: true } });
  const changes: Record<string, Registration> = {
    [NEW_REGISTRAR]: { registrar: { name: "Faraway Names" } },
    [ON_HOLD]: { statuses: [LOCK, "client hold"] },
    [deleted]: { statuses: ["pending delete"] },
  };
  for (const [name, change] of Object.entries(changes)) {
    await call("POST /api/v1/domains/{name}/check", { params: { name } });
    domains.set(name, { ...domains.get(name), ...change });
    await call("POST /api/v1/domains/{name}/check", { params: { name } });
  }
}
