import { DAY } from "@/lib/shared/text/dates";
import { applyHappening, newEntry, trackDeleted } from "../portfolio";
import type { DeletedDomain, Happening, HeldDomain, Subject } from "../types";
import { typeId, type Account } from "./account";

type Json = Record<string, unknown>;

export const DAYS_TO_VERIFY = 15;

function statusTag(type: string): Json {
  return { tag_type: type, label: type.toLowerCase().replaceAll("_", " "), color: "color-1" };
}

export function verificationDeadlines(due: number): Json[] {
  const stamp = (time: number): string => new Date(time).toISOString().replace(".000", "");
  return [
    { type: "dedelegation", date: stamp(due) },
    { type: "deletion", date: stamp(due + 90 * DAY) },
  ];
}

export function domainOf(account: Account, name: string, held: HeldDomain): Json {
  const [sld, ...tld] = name.split(".");
  const id = account.idOf(name);
  const { transfer, verifyBy } = held;
  const statuses = [
    held.locked && "clientTransferProhibited",
    held.onHold && "clientHold",
    transfer && "pendingTransfer",
  ];
  const tags = [
    ...(transfer && transfer !== "untagged" ? [`${transfer.toUpperCase()}_TRANSFER_PENDING`] : []),
    ...(verifyBy ? ["VERIFICATION_REQUIRED"] : []),
  ];
  return {
    domain_id: id,
    name,
    sld,
    tld: tld.join("."),
    roid: `${id.slice(-10).toUpperCase()}-SANDBOX`,
    expires_on: `${held.expiresOn}T00:00:00Z`,
    renewal_mode: held.autoRenew ? "renew" : "expire",
    transfer_lock: held.locked,
    nameservers: held.nameservers.map((hostname) => ({ hostname })),
    registry_statuses: statuses.some(Boolean) ? statuses.filter(Boolean) : ["ok"],
    auth_code: "sandbox-auth-code",
    status_tags: tags.map(statusTag),
    verification_required: verifyBy
      ? { claims: ["email", "address"], deadlines: verificationDeadlines(verifyBy.getTime()) }
      : null,
  };
}

function mirrorOf(account: Account, name: string, held: HeldDomain): Json {
  const own = { domain_id: typeId("domain", `mirror ${name}`), read_only: true, status_tags: [statusTag("EXTERNAL")] };
  return { ...domainOf(account, name, held), ...own };
}

function inRedemption(account: Account, name: string, held: DeletedDomain): Json {
  const end = `${held.restorableUntil}T12:00:00Z`;
  return {
    ...domainOf(account, name, held),
    registry_statuses: ["redemptionPeriod", "pendingDelete"],
    canceled_on: new Date(Math.min(Date.now(), Date.parse(end) - 30 * DAY)).toISOString(),
    deleted_on: end,
  };
}

/** Tags are null unless they are asked for. */
export function listRows(account: Account, withTags: boolean): Json[] {
  const restorable = [...account.deleted].filter(
    ([name, held]) => held.restorableUntil && !account.portfolio.has(name),
  );
  const rows = [
    ...[...account.portfolio].map((entry) => domainOf(account, ...entry)),
    ...restorable.map((entry) => inRedemption(account, ...entry)),
    ...[...account.mirrors].map((entry) => mirrorOf(account, ...entry)),
  ];
  return withTags ? rows : rows.map((row) => ({ ...row, status_tags: null }));
}

/** Makes the list show what happened. */
export function updateList(account: Account, happening: Happening, subject: Subject): void {
  trackDeleted(account, happening, subject);
  applyHappening(account.portfolio, happening, subject);
  if (happening === "added_from_elsewhere") account.mirrors.set(subject.domain, newEntry(subject));
  const held = account.portfolio.get(subject.domain);
  if (!held) return;
  const at = subject.at ?? new Date();
  if (happening === "verification_due") held.verifyBy = new Date(at.getTime() + DAYS_TO_VERIFY * DAY);
  if (happening === "verification_suspended" || happening === "verification_failed") held.verifyBy = at;
  if (happening === "verified") held.verifyBy = undefined;
}
