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
export interface EventSubject extends Subject {
  domainId: number;
  state?: "hosted" | "registered" | "expired";
  autoRenew?: boolean;
  stateChange?: { from: string; to: string; reason: string };
}

type Data = Record<string, unknown>;

function stamp(subject: EventSubject, daysLater: number = 0): string {
  return new Date((subject.at?.getTime() ?? Date.now()) + daysLater * DAY).toISOString().replace(/\.\d+Z$/, "Z");
}

function record(subject: EventSubject, fields: Data): Data {
  return { id: randomInt(1e5, 1e7), ...fields, created_at: stamp(subject, -40), updated_at: stamp(subject, -40) };
}

export function domainObject(subject: EventSubject): Data {
  const expiresOn = subject.state === "hosted" ? null : expiryOf(subject);
  const changed = subject.recordUpdatedAt && { updated_at: stamp({ ...subject, at: subject.recordUpdatedAt }) };
  const object = record(subject, {
    id: subject.domainId,
    account_id: ACCOUNT.id,
    registrant_id: expiresOn ? 3301 : null,
    name: subject.domain,
    unicode_name: domainToUnicode(subject.domain),
    state: subject.state ?? "registered",
    auto_renew: expiresOn ? (subject.autoRenew ?? true) : false,
    private_whois: false,
    expires_on: expiresOn,
    expires_at: expiresOn && `${expiresOn}T09:30:00Z`,
  });
  return { ...object, ...changed };
}

const domain = (subject: EventSubject): Data => ({ domain: domainObject(subject) });
const zone = (subject: EventSubject): Data => ({
  zone: record(subject, { account_id: ACCOUNT.id, name: subject.domain, reverse: false }),
});
const dnssec = (subject: EventSubject): Data => ({ ...zone(subject), dnssec: { enabled: true } });
const user = (subject: EventSubject): Data => ({
  account: ACCOUNT,
  user: record(subject, { email: "member@reseller.example" }),
});
const contact = (subject: EventSubject): Data =>
  record(subject, {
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

const SHAPES: [names: string[], data: (subject: EventSubject, name: string) => Data][] = [
  [["domain.create"], (subject) => domain({ ...subject, state: "hosted" })],
  [
    [
      ...named("domain", "delete resolution_enable resolution_disable transfer_lock_enable transfer_lock_disable"),
      ...named("vanity", "enable disable"),
    ],
    domain,
  ],
  [
    named("domain", "auto_renewal_enable auto_renewal_disable"),
    (subject, name) => domain({ ...subject, autoRenew: name.endsWith("_enable") }),
  ],
  [
    [...staged("domain.register"), ...staged("domain.transfer")],
    (subject, name) => domain(name.includes(":") ? { ...subject, state: "hosted" } : subject),
  ],
  [
    [...staged("domain.renew"), ...staged("domain.restore")],
    (subject, name) => ({ ...domain(subject), ...(!name.includes(":") && { auto: name === "domain.renew" }) }),
  ],
  [staged("domain.registrant_change"), (subject) => ({ ...domain(subject), registrant: contact(subject) })],
  [
    ["domain.delegation_change"],
    (subject) => ({ ...domain(subject), name_servers: subject.nameservers ?? DEFAULT_NAMESERVERS }),
  ],
  [
    ["domain.state_change"],
    (subject) => ({
      ...domain(subject),
      state_change: subject.stateChange ?? { from: "hosted", to: "registered", reason: "registration" },
    }),
  ],
  [
    named("whois_privacy", "enable disable purchase renew"),
    (subject) => ({
      ...domain(subject),
      whois_privacy: record(subject, {
        domain_id: subject.domainId,
        enabled: false,
        expires_on: stamp(subject, 200).slice(0, 10),
      }),
    }),
  ],
  [named("zone", "create delete"), zone],
  [named("dnssec", "create delete"), dnssec],
  [
    named("dnssec", "rotation_start rotation_complete"),
    (subject) => ({
      ...dnssec(subject),
      delegation_signer_record: {
        domain_id: subject.domainId,
        algorithm: "8",
        digest_type: "2",
        keytag: "41207",
        digest: "5F".repeat(32),
      },
    }),
  ],
  [
    named("zone_record", "create update delete"),
    (subject) => ({
      zone_record: record(subject, {
        zone_id: subject.domain,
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
    (subject) => ({
      configuration: record(subject, { zone_id: subject.domain, name_servers: ["ns.secondary.example"] }),
    }),
  ],
  [
    named("email_forward", "create update delete activate deactivate"),
    (subject) => ({
      email_forward: record(subject, {
        domain_id: subject.domainId,
        alias_email: `hello@${subject.domain}`,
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
    (subject) => ({
      certificate: record(subject, {
        domain_id: subject.domainId,
        name: "www",
        common_name: `www.${subject.domain}`,
        alternate_names: [],
        state: "issued",
        expires_at: stamp(subject, 90),
      }),
    }),
  ],
  [
    named("push", "initiate accept reject"),
    (subject) => ({
      push: record(subject, { domain_id: subject.domainId, contact_id: null, account_id: 5150, accepted_at: null }),
    }),
  ],
  [named("name_server", "register deregister"), () => ({ name_server: { name: "ns1.reseller.example" } })],
  [named("contact", "create update delete"), (subject) => ({ contact: contact(subject) })],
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
    (subject) => ({
      account: ACCOUNT,
      account_invitation: record(subject, {
        email: "member@reseller.example",
        token: randomUUID(),
        account_id: ACCOUNT.id,
      }),
    }),
  ],
  [named("account", "user_remove remove_user"), user],
  [
    ["account.sso_user_add"],
    (subject) => ({ ...user(subject), account_identity_provider: { account_id: ACCOUNT.id } }),
  ],
  [
    named("subscription", "renew renew:failed subscribe unsubscribe migrate"),
    (subject) => ({ subscription: record(subject, { state: "subscribed", plan_name: "Teams" }) }),
  ],
  [named("template", "create update delete"), (subject) => ({ template: record(subject, { name: "Hosted mail" }) })],
  [
    named("template_record", "create delete"),
    (subject) => ({ template_record: record(subject, { name: "", type: "MX", content: "mx.mail.example" }) }),
  ],
  [
    named("oauth_application", "create delete reset_client_secret revoke_access_tokens"),
    (subject) => ({ oauth_application: record(subject, { name: "Storefront" }) }),
  ],
  [
    named("webhook", "create delete"),
    () => ({ webhook: { id: randomInt(1, 999), url: `https://hooks.reseller.example/${randomUUID()}` } }),
  ],
  [["platform_status.create"], () => ({})],
];

export const TYPES = SHAPES.flatMap(([names]) => names);

/** As on the wire, the envelope has no time of its own. */
export function envelope(name: string, subject: EventSubject): Data {
  const data = SHAPES.find(([names]) => names.includes(name))?.[1] ?? domain;
  const bySystem = /^(domain\.(renew|state_change)|certificate|dnssec\.rotation|subscription)/.test(name);
  return {
    name,
    api_version: "v2",
    request_identifier: randomUUID(),
    data: data(subject, name),
    account: { id: ACCOUNT.id, display: ACCOUNT.name, identifier: ACCOUNT.email },
    actor: bySystem
      ? { id: "system", entity: "dnsimple", pretty: "support@dnsimple.example" }
      : { id: "2084", entity: "user", pretty: ACCOUNT.email },
  };
}
