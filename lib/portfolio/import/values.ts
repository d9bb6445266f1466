import type { FileStatus } from "@/lib/shared/model/imports";
import { foldAccents } from "./dates";

const PLACEHOLDER = /^(?:[-–—?]+|#?n\/a|n\.a\.?|null|none|[[(](?:no|not|none|unknown|empty)\b[^\])]*[\])])$/i;
const YES = /^(on|yes|y|true|1|enabled?|active|auto(renew|matic)?|ja|an|aan|oui|si|sim|wahr|vrai)$/;
const NO = /^(off|no|n|false|0|disabled?|inactive|manual|donotrenew|expire|nein|aus|nee|uit|non|nao|falsch|faux)$/;

/**
 * `dead` is a row of something that is no longer a registration of the reseller's. A `doubtful` word is used both for
 * live registrations and for zones or orders, so such a row counts only if it has an expiry.
 */
type RowStatus = FileStatus | "dead" | "doubtful";

const STATUSES: [RowStatus | undefined, RegExp][] = [
  ["active", /^(active|ok|registered|live|locked|unlocked|aktiv|actief|actif|activo|attivo|ativo)$/],
  ["expired", /^(expired|lapsed|grace|redemption|abgelaufen|verlopen|expire$|expirado|caducado|scaduto)/],
  ["suspended", /^(suspended|(client|server|on)hold|gesperrt)$/],
  ["dead", /^(transferred(away|out)|cancell?ed|fraud|terminated|deleted|sold|missing)$/],
  ["dead", /^(storniert|geloscht|geannuleerd|annule|cancelado)$/],
  ["doubtful", /^((dns)?hosted|external|pending(registration|payment)?|gekundigt)$/],
  [undefined, /^(unknown|new|registering|transferring(in|out)?|pending(transfer|renewal))$/],
];

function letters(cell: string): string {
  return foldAccents(cell.slice(0, 60)).replace(/[^\p{L}\d]/gu, "");
}

/** What an export writes in place of nothing, such as `N/A` or `[no owner]`. */
export function withoutPlaceholder(cell: string): string {
  return PLACEHOLDER.test(cell) ? "" : cell;
}

export function readYesNo(cell: string): boolean | undefined {
  const word = letters(cell);
  return YES.test(word) || (NO.test(word) ? false : undefined);
}

/** Undefined for a word that is not known. A known one may still say nothing of the registration. */
export function readStatus(cell: string): { status?: RowStatus } | undefined {
  const word = letters(cell);
  const found = STATUSES.find(([, pattern]) => pattern.test(word));
  return found && { status: found[0] };
}
