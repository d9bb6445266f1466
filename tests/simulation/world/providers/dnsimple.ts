import { isoDay, isoTime, MINUTE, START } from "../time";
import type { Occasion, Registrar, Registration } from "../types";

const ACCOUNT = 4100;

function domainObject({ id, name, phase, lags, registrant, autoRenew, expiresAt, updatedAt }: Registration) {
  const lapsed = phase === "expired" || phase === "redemption";
  const held = lapsed || phase === "active";
  return {
    id,
    account_id: ACCOUNT,
    // The recordings show a registrant from the order on. Whether one that has left keeps it is unconfirmed.
    registrant_id: phase === "hosted" || phase === "removed" ? null : registrant,
    name,
    unicode_name: name,
    // A record that lags stays `registered` past its expiry.
    state: !held ? "hosted" : lapsed && !lags ? "expired" : "registered",
    auto_renew: held && autoRenew,
    private_whois: false,
    expires_at: held ? isoTime(expiresAt) : null,
    expires_on: held ? isoDay(expiresAt) : null,
    created_at: isoTime(START),
    updated_at: isoTime(lags ? START : updatedAt),
  };
}

function events({ change, before, after }: Occasion): [name: string, data: object][] {
  const domain = domainObject(after);
  const earlier = domainObject(before);
  const stateChange = (reason: string): [string, object][] =>
    earlier.state === domain.state
      ? []
      : [["domain.state_change", { domain, state_change: { from: earlier.state, to: domain.state, reason } }]];
  const toggled = (setting: string, on: boolean) => `domain.${setting}_${on ? "enable" : "disable"}`;

  switch (change) {
    case "registered":
      return [
        ["domain.create", { domain: earlier }],
        ["domain.register:started", { domain: earlier }],
        ["domain.register", { domain }],
        ...stateChange("registration"),
      ];
    case "order_drafted":
      return [["domain.register:started", { domain }]];
    case "order_refused":
    case "order_abandoned":
      return [["domain.register:cancelled", { domain }]];
    case "renewed":
      return [
        ["domain.renew:started", { domain: earlier }],
        // That this event holds the new expiry is unconfirmed.
        ["domain.renew", { domain: after.lags ? earlier : domain, auto: after.autoRenew }],
        ...stateChange("renewal"),
      ];
    case "renewal_refused":
      return [
        ["domain.renew:started", { domain }],
        ["domain.renew:cancelled", { domain }],
      ];
    case "expired":
      return stateChange("expiration");
    case "restored":
      return [
        ["domain.restore:started", { domain: earlier }],
        ["domain.restore", { domain, auto: false }],
        ...stateChange("restoration"),
      ];
    case "purged":
      return stateChange("registration_removed");
    case "auto_renew_changed":
      return [[toggled("auto_renewal", after.autoRenew), { domain }]];
    case "lock_changed":
      return [[toggled("transfer_lock", after.locked), { domain }]];
    case "nameservers_changed":
      return [["domain.delegation_change", { domain, name_servers: after.nameservers }]];
    case "registrant_changed":
      return [["domain.registrant_change", { domain, registrant: { id: after.registrant, account_id: ACCOUNT } }]];
    case "transfer_in_began":
      return [["domain.transfer:started", { domain }]];
    case "transferred_in":
      return [["domain.transfer", { domain }], ...stateChange("transfer_in")];
    case "transferred_out":
      // The first can be retried after the second, and then shows a domain that has left as still registered.
      return [["domain.resolution_disable", { domain: earlier }], ...stateChange("transfer_out")];
    case "zone_created":
      return [["domain.create", { domain }]];
    case "zone_deleted":
      return [["domain.delete", { domain }]];
    case "routine":
      return [["zone_record.update", { zone_record: { id: after.id, zone_id: after.name, name: "www", type: "A" } }]];
    default:
      return [];
  }
}

export const dnsimple: Registrar = {
  terms: { renewsEarly: 30, deadlineEarly: 0, grace: 30, redemption: 30 },
  attempts: [0, 0.25, 0.5, 1, 2, 4, 8, 20, 50, 120].map((minutes) => minutes * MINUTE),
  announces: ["renewal_refused", "expired", "lock_changed", "nameservers_changed", "registrant_changed"],
  lists: ["registrant_changed"],
  messages: (occasion) =>
    events(occasion).map(([name, data]) =>
      JSON.stringify({
        name,
        api_version: "v2",
        request_identifier: [8, 4, 4, 4, 12].map((length) => occasion.random.text(length)).join("-"),
        data,
        account: { id: ACCOUNT, display: "Reseller", identifier: "reseller" },
        actor: { id: "system", entity: "dnsimple", pretty: "system@example.com" },
      }),
    ),
  row: (domain) => (domain.phase === "removed" ? null : domainObject(domain)),
};
