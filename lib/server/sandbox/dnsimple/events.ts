import { randomInt, randomUUID } from "node:crypto";
import { domainToUnicode } from "node:url";
import { DAY } from "@/lib/shared/text/dates";
import { DEFAULT_NAMESERVERS, expiryOf } from "../portfolio";
import type { Subject } from "../types";

export const ACCOUNT = {
  id: 4721,
  email: "domains@reseller.example",
  name: "Sandbox Reseller",
  plan_identifier: "teams-v1-monthly",
};

/** The subject, with what the account knows of it. */
export interface Scene extends Subject {
  domainId: number;
  state?: "hosted" | "registered" | "expired";
  autoRenew?: boolean;
  stateChange?: { from: string; to: string; reason: string };
}

type Data = Record<string, unknown>;

function stamp(scene: Scene, daysLater: number = 0): string {
  return new Date((scene.at?.getTime() ?? Date.now()) + daysLater * DAY).toISOString().replace(/\.\d+Z$/, "Z");
}

function record(scene: Scene, fields: Data): Data {
  return { id: randomInt(1e5, 1e7), ...fields, created_at: stamp(scene, -40), updated_at: stamp(scene, -40) };
}

export function domainObject(scene: Scene): Data {
  const expiresOn = scene.state === "hosted" ? null : expiryOf(scene);
  return record(scene, {
    id: scene.domainId,
    account_id: ACCOUNT.id,
    registrant_id: expiresOn ? 3301 : null,
    name: scene.domain,
    unicode_name: domainToUnicode(scene.domain),
    state: scene.state ?? "registered",
    auto_renew: expiresOn ? (scene.autoRenew ?? true) : false,
    private_whois: false,
    expires_on: expiresOn,
    expires_at: expiresOn && `${expiresOn}T09:30:00Z`,
  });
}

const domain = (scene: Scene): Data => ({ domain: domainObject(scene) });
const zone = (scene: Scene): Data => ({
  zone: record(scene, { account_id: ACCOUNT.id, name: scene.domain, reverse: false }),
});
const dnssec = (scene: Scene): Data => ({ ...zone(scene), dnssec: { enabled: true } });
const user = (scene: Scene): Data => ({ account: ACCOUNT, user: record(scene, { email: "member@reseller.example" }) });
const contact = (scene: Scene): Data =>
  record(scene, {
    account_id: ACCOUNT.id,
    label: "Hostmaster",
    email: "hostmaster@customer.example",
    phone: "+1 202 555 0100",
    country: "US",
  });

function named(object: string, actions: string): string[] {
  return actions.split(" ").map((action) => `${object}.${action}`);
}

function staged(name: string): string[] {
  return [name, `${name}:started`, `${name}:cancelled`, `${name}:failed`];
}

const SHAPES: [names: string[], data: (scene: Scene, name: string) => Data][] = [
  [["domain.create"], (scene) => domain({ ...scene, state: "hosted" })],
  [
    [
      ...named("domain", "delete resolution_enable resolution_disable transfer_lock_enable transfer_lock_disable"),
      ...named("vanity", "enable disable"),
    ],
    domain,
  ],
  [
    named("domain", "auto_renewal_enable auto_renewal_disable"),
    (scene, name) => domain({ ...scene, autoRenew: name.endsWith("_enable") }),
  ],
  [
    [...staged("domain.register"), ...staged("domain.transfer")],
    (scene, name) => domain(name.includes(":") ? { ...scene, state: "hosted" } : scene),
  ],
  [
    [...staged("domain.renew"), ...staged("domain.restore")],
    (scene, name) => ({ ...domain(scene), ...(!name.includes(":") && { auto: name === "domain.renew" }) }),
  ],
  [staged("domain.registrant_change"), (scene) => ({ ...domain(scene), registrant: contact(scene) })],
  [
    ["domain.delegation_change"],
    (scene) => ({ ...domain(scene), name_servers: scene.nameservers ?? DEFAULT_NAMESERVERS }),
  ],
  [
    ["domain.state_change"],
    (scene) => ({
      ...domain(scene),
      state_change: scene.stateChange ?? { from: "hosted", to: "registered", reason: "registration" },
    }),
  ],
  [
    named("whois_privacy", "enable disable purchase renew"),
    (scene) => ({
      ...domain(scene),
      whois_privacy: record(scene, {
        domain_id: scene.domainId,
        enabled: false,
        expires_on: stamp(scene, 200).slice(0, 10),
      }),
    }),
  ],
  [named("zone", "create delete"), zone],
  [named("dnssec", "create delete"), dnssec],
  [
    named("dnssec", "rotation_start rotation_complete"),
    (scene) => ({
      ...dnssec(scene),
      delegation_signer_record: {
        domain_id: scene.domainId,
        algorithm: "8",
        digest_type: "2",
        keytag: "41207",
        digest: "5F".repeat(32),
      },
    }),
  ],
  [
    named("zone_record", "create update delete"),
    (scene) => ({
      zone_record: record(scene, {
        zone_id: scene.domain,
        name: "www",
        type: "A",
        content: `192.0.2.${randomInt(1, 255)}`,
        ttl: 3600,
        priority: null,
      }),
    }),
  ],
  [
    named("secondary_dns", "create update delete"),
    (scene) => ({ configuration: record(scene, { zone_id: scene.domain, name_servers: ["ns.secondary.example"] }) }),
  ],
  [
    named("email_forward", "create update delete activate deactivate"),
    (scene) => ({
      email_forward: record(scene, {
        domain_id: scene.domainId,
        alias_email: `hello@${scene.domain}`,
        destination_email: "inbox@customer.example",
        active: true,
      }),
    }),
  ],
  [
    named(
      "certificate",
      "issue reissue remove_private_key auto_renewal_enable auto_renewal_disable auto_renewal_failed",
    ),
    (scene) => ({
      certificate: record(scene, {
        domain_id: scene.domainId,
        name: "www",
        common_name: `www.${scene.domain}`,
        alternate_names: [],
        state: "issued",
        expires_at: stamp(scene, 90),
      }),
    }),
  ],
  [
    named("push", "initiate accept reject"),
    (scene) => ({
      push: record(scene, { domain_id: scene.domainId, contact_id: null, account_id: 5150, accepted_at: null }),
    }),
  ],
  [named("name_server", "register deregister"), () => ({ name_server: { name: "ns1.reseller.example" } })],
  [named("contact", "create update delete"), (scene) => ({ contact: contact(scene) })],
  [named("account", "update payment_details_update"), () => ({ account: ACCOUNT })],
  [
    ["account.billing_settings_update"],
    () => ({ account: ACCOUNT, billing_settings: { email: "billing@reseller.example" } }),
  ],
  [
    [
      ...named("account", "user_invite user_invitation_accept user_invitation_revoke"),
      ...named("account_invitation", "create accept remove resend"),
    ],
    (scene) => ({
      account: ACCOUNT,
      account_invitation: record(scene, {
        email: "member@reseller.example",
        token: randomUUID(),
        account_id: ACCOUNT.id,
      }),
    }),
  ],
  [named("account", "user_remove remove_user"), user],
  [["account.sso_user_add"], (scene) => ({ ...user(scene), account_identity_provider: { account_id: ACCOUNT.id } })],
  [
    named("subscription", "renew renew:failed subscribe unsubscribe migrate"),
    (scene) => ({ subscription: record(scene, { state: "subscribed", plan_name: "Teams" }) }),
  ],
  [named("template", "create update delete"), (scene) => ({ template: record(scene, { name: "Hosted mail" }) })],
  [
    named("template_record", "create delete"),
    (scene) => ({ template_record: record(scene, { name: "", type: "MX", content: "mx.mail.example" }) }),
  ],
  [
    named("oauth_application", "create delete reset_client_secret revoke_access_tokens"),
    (scene) => ({ oauth_application: record(scene, { name: "Storefront" }) }),
  ],
  [
    named("webhook", "create delete"),
    () => ({ webhook: { id: randomInt(1, 999), url: `https://hooks.reseller.example/${randomUUID()}` } }),
  ],
  [["platform_status.create"], () => ({})],
];

export const TYPES = SHAPES.flatMap(([names]) => names);

/** As on the wire, the envelope has no time of its own. */
export function envelope(name: string, scene: Scene): Data {
  const data = SHAPES.find(([names]) => names.includes(name))?.[1] ?? domain;
  const bySystem = /^(domain\.(renew|state_change)|certificate|dnssec\.rotation|subscription)/.test(name);
  return {
    name,
    api_version: "v2",
    request_identifier: randomUUID(),
    data: data(scene, name),
    account: { id: ACCOUNT.id, display: ACCOUNT.name, identifier: ACCOUNT.email },
    actor: bySystem
      ? { id: "system", entity: "dnsimple", pretty: "support@dnsimple.example" }
      : { id: "2084", entity: "user", pretty: ACCOUNT.email },
  };
}
