import type { Tone } from "@/components/ui/tones";

interface StatusWords {
  text: string;
  tone?: Tone;
}

const BARRED = { transfer: "transfer", update: "changes", delete: "deletion", renew: "renewal" };

/** By RDAP's or EPP's name for the status, in lower case and without spaces. */
const WORDS = new Map<string, StatusWords>([
  ["active", { text: "No restrictions" }],
  ["ok", { text: "No restrictions" }],
  ["inactive", { text: "Not in DNS, as it has no name servers", tone: "warning" }],
  ["locked", { text: "Locked" }],
  ["transferprohibited", { text: "Locked against transfer" }],
  ["clienthold", { text: "On hold by the registrar, so not in DNS", tone: "danger" }],
  ["serverhold", { text: "On hold by the registry, so not in DNS", tone: "danger" }],
  ["pendingtransfer", { text: "Transfer under way", tone: "danger" }],
  ["autorenewperiod", { text: "In the grace period after expiry", tone: "warning" }],
  ["redemptionperiod", { text: "Deleted, and can still be restored", tone: "danger" }],
  ["pendingrestore", { text: "Being restored", tone: "warning" }],
  ["pendingdelete", { text: "About to be released", tone: "danger" }],
  ["addperiod", { text: "Recently registered" }],
  ["renewperiod", { text: "Recently renewed" }],
  ["transferperiod", { text: "Recently transferred" }],
  ["pendingcreate", { text: "Being registered" }],
  ["pendingrenew", { text: "Being renewed" }],
  ["pendingupdate", { text: "Being changed" }],
]);

function locksBy(prefix: string, who: string, codes: Set<string>): StatusWords[] {
  const barred = Object.entries(BARRED).filter(([action]) => codes.delete(`${prefix}${action}prohibited`));
  const list = new Intl.ListFormat("en-GB").format(barred.map(([, noun]) => noun));
  return list ? [{ text: `Locked by the ${who} against ${list}` }] : [];
}

/** A record's statuses in plain words, trouble first. One that Herald does not know is shown as it is. */
export function describeStatuses(statuses: readonly string[]): StatusWords[] {
  const published = new Map(statuses.map((status) => [status.replace(/[\s_-]/g, ""), status]));
  const codes = new Set(published.keys());
  // Registries show this throughout redemption, when it is not yet final.
  if (codes.has("redemptionperiod") || codes.has("pendingrestore")) codes.delete("pendingdelete");
  const locks = [...locksBy("client", "registrar", codes), ...locksBy("server", "registry", codes)];
  const others = [...codes].map((code) => WORDS.get(code) ?? { text: published.get(code) ?? code });
  return [...others, ...locks].sort((a, b) => Number(!a.tone) - Number(!b.tone));
}
