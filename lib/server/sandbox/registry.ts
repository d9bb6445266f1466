import { Faults } from "./faults";
import { jsonReply, type SandboxReply, type SandboxServer, serve } from "./server";

/** A domain as a registry has it. Leave a value out for a registry that does not publish it. */
export interface Registration {
  expiresOn?: string;
  registeredOn?: string;
  statuses?: string[];
  nameservers?: string[];
  registrar?: { name: string; ianaId?: string };
}

export interface SandboxRegistry extends SandboxServer {
  /** For `RDAP_BOOTSTRAP_URL`. */
  bootstrapUrl: string;
  /** The bootstrap file's base URLs by suffix. It starts with this server for `example`. */
  servers: Map<string, string>;
  domains: Map<string, Registration>;
  /** Replies that take the place of a name's record. */
  replies: Map<string, SandboxReply>;
  faults: Faults;
}

function entity(role: string, name: string, more: object = {}): object {
  const card = [
    ["version", {}, "text", "4.0"],
    ["fn", {}, "text", name],
  ];
  return { objectClassName: "entity", roles: [role], vcardArray: ["vcard", card], ...more };
}

/** An RDAP reply (RFC 9083), with names in upper case as some registries write them. */
export function rdapRecord(name: string, registration: Registration): object {
  const { expiresOn, registeredOn, statuses, nameservers, registrar } = registration;
  const dates = Object.entries({ registration: registeredOn, expiration: expiresOn }).filter(([, day]) => day);
  const publicIds = registrar?.ianaId && [{ type: "IANA Registrar ID", identifier: registrar.ianaId }];
  return {
    rdapConformance: ["rdap_level_0"],
    objectClassName: "domain",
    ldhName: name.toUpperCase(),
    status: statuses,
    events: dates.map(([eventAction, day]) => ({ eventAction, eventDate: `${day}T04:00:00Z` })),
    nameservers: nameservers?.map((host) => ({ objectClassName: "nameserver", ldhName: host.toUpperCase() })),
    entities: [
      entity("registrant", "Private Registrant"),
      ...(registrar ? [entity("registrar", registrar.name, { publicIds })] : []),
    ],
  };
}

/** A registry's RDAP server, which also serves a bootstrap file. `fallback` answers for names that `domains` lacks. */
export async function startRegistry(
  fallback: (name: string) => Registration | undefined = () => undefined,
): Promise<SandboxRegistry> {
  const state = {
    servers: new Map<string, string>(),
    domains: new Map<string, Registration>(),
    replies: new Map<string, SandboxReply>(),
    faults: new Faults(),
  };
  const server = await serve(
    ({ url }) => {
      if (url.pathname === "/dns.json")
        return jsonReply(200, {
          version: "1.0",
          services: [...state.servers].map(([suffix, base]) => [[suffix], [base]]),
        });
      const name = /^\/rdap\/domain\/([^/]+)$/.exec(url.pathname)?.[1] ?? "";
      const registration = state.domains.get(name) ?? fallback(name);
      const usual = registration
        ? jsonReply(200, rdapRecord(name, registration), { "content-type": "application/rdap+json" })
        : { status: 404 };
      return state.replies.get(name) ?? usual;
    },
    { faults: state.faults },
  );
  state.servers.set("example", `${server.url}/rdap/`);
  return { ...server, ...state, bootstrapUrl: `${server.url}/dns.json` };
}
