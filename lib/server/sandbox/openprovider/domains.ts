import { DAY } from "@/lib/shared/text/dates";
import type { DeletedDomain, HeldDomain } from "../types";
import { RESELLER, type Account } from "./account";

type Row = Record<string, unknown> & { id: number; status: string };

const NO_DATE = "0000-00-00 00:00:00";

export function domainOf(account: Account, fullName: string, held: HeldDomain): Row {
  const [name, ...extension] = fullName.split(".");
  return {
    id: account.idOf(fullName),
    domain: { name, extension: extension.join(".") },
    status: account.statuses.get(fullName) ?? "ACT",
    expiration_date: `${held.expiresOn} 0:00:00`,
    registry_expiration_date: `${held.expiresOn} 00:00:00`,
    renewal_date: `${held.renewBy ?? held.expiresOn} 00:00:00`,
    deleted_at: NO_DATE,
    autorenew: held.followsAccount ? "default" : held.autoRenew ? "on" : "off",
    is_locked: held.locked,
    is_client_hold_enabled: held.onHold ? "yes" : "no",
    name_servers: held.nameservers.map((host, index) => ({ name: host, ip: "", ip6: "", seq_nr: index })),
    reseller_id: RESELLER.id,
    auth_code: "sandbox-auth-code",
    internal_auth_code: "sandbox-auth-code",
  };
}

function deletedDomainOf(account: Account, name: string, held: DeletedDomain): Row {
  const { restorableUntil: end } = held;
  const freeUntil = end && new Date(Date.parse(end) - 30 * DAY).toISOString().slice(0, 10);
  return {
    ...domainOf(account, name, held),
    // A name that was registered again has a row, and an id, for each registration.
    id: account.idOf(account.portfolio.has(name) ? `former ${name}` : name),
    status: "DEL",
    is_deleted: true,
    soft_quarantine_expiry_date: freeUntil ? `${freeUntil} 00:00:00` : NO_DATE,
    hard_quarantine_expiry_date: end ? `${end} 00:00:00` : NO_DATE,
  };
}

/** Deleted domains are listed only when asked for: the harsher of the two things that Openprovider might do. */
export function listRows(account: Account, status: string | null, fullName: string | null): Row[] {
  const isWanted = ([name]: [string, HeldDomain]): boolean => !fullName || name === fullName;
  const current = [...account.portfolio].filter(isWanted).map((entry) => domainOf(account, ...entry));
  const deleted = status
    ? [...account.deleted].filter(isWanted).map((entry) => deletedDomainOf(account, ...entry))
    : [];
  return [...current, ...deleted].filter((row) => !status || row.status === status).sort((a, b) => a.id - b.id);
}
