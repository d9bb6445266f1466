/** Roughly the most urgent first. */
export const PROBLEM_KINDS = [
  "possible_hijack",
  "registrar_changed",
  "transfer_out",
  "renewal_failed",
  "overdue",
  "expired",
  "redemption",
  "restore_failed",
  "deadline_near",
  "renewal_pending",
  "suspended",
  "registry_hold",
  "verification_due",
  "verification_bounced",
  "verification_suspended",
  "zone_invalid",
  "dispute_open",
  "missing",
  "registry_deleted",
  "expiry_conflict",
  "registration_failed",
  "transfer_in_failed",
  "transfer_stalled",
] as const;
export type ProblemKind = (typeof PROBLEM_KINDS)[number];

export const PROBLEM_STATES = ["open", "snoozed", "dismissed", "closed"] as const;
export type ProblemState = (typeof PROBLEM_STATES)[number];

export const PROBLEM_SEVERITIES = ["warning", "critical"] as const;
export type ProblemSeverity = (typeof PROBLEM_SEVERITIES)[number];

/** What people are told of a problem. Each is an event, of the type `herald.problem_` and this word. */
export type NewsKind = "opened" | "worsened" | "resolved";

/** What a note on a timeline records. All but the first two are part of a problem's history. */
export const NOTE_ACTIONS = [
  "noted",
  "noted_event",
  "commented",
  "assigned",
  "unassigned",
  "snoozed",
  "dismissed",
  "reopened",
] as const;
export type NoteAction = (typeof NOTE_ACTIONS)[number];

export const MAX_COMMENT = 2000;

/** Critical before warning, and then in the order of `PROBLEM_KINDS`, which starts with a hijack. */
export function byGravity(a: { kind: string; severity: string }, b: typeof a): number {
  const place = ({ kind }: typeof a): number => PROBLEM_KINDS.indexOf(kind as ProblemKind);
  return a.severity.localeCompare(b.severity) || place(a) - place(b);
}

export interface Advice {
  title: string;
  /** What will happen if nobody acts. */
  consequence: string;
  action: string;
}

export const ADVICE: Record<ProblemKind, Advice> = {
  possible_hijack: {
    title: "Possible hijack",
    consequence: "If the owner did not make these changes, someone else is taking control of the domain.",
    action: "Ask the owner now. If it was not them, lock the domain, refuse any transfer and change the auth code.",
  },
  registrar_changed: {
    title: "Registrar changed",
    consequence: "The domain is no longer where it was. If the owner did not move it, someone else now controls it.",
    action: "Ask the owner now. If it was not them, ask the former registrar to dispute the transfer.",
  },
  registry_hold: {
    title: "On hold at the registry",
    consequence: "The domain is out of DNS, so its website and email do not work while the hold lasts.",
    action: "Ask the registrar why. The usual causes are an unpaid renewal and an unverified registrant.",
  },
  registry_deleted: {
    title: "Deleted at the registry",
    consequence: "The registry is releasing the name or has released it, although the provider still shows it.",
    action: "Ask the provider now whether it can be saved, or order the name again when it is released.",
  },
  transfer_out: {
    title: "Transfer out under way",
    consequence: "The domain leaves your account unless the transfer is refused. Most registries allow five days.",
    action: "Check that the owner asked for it. If not, refuse the transfer at the provider.",
  },
  renewal_failed: {
    title: "Renewal failed",
    consequence: "The domain expires and stops resolving unless it is renewed.",
    action: "Fix the cause, which is often the account balance, and renew again.",
  },
  renewal_pending: {
    title: "Renewal not finished",
    consequence: "A renewal order is still waiting, and the domain expires unless it completes.",
    action: "Open the order at the provider. Submit it, or fix what stops it, which is often the account balance.",
  },
  overdue: {
    title: "Renewal overdue",
    consequence:
      "The deadline has passed and no renewal was reported. The domain may stop working, and then be deleted.",
    action: "Check the domain at the provider, and renew it if it was not renewed.",
  },
  expiry_conflict: {
    title: "Expiry dates disagree",
    consequence: "If you bill or plan by the later date, the domain expires before you expect it to.",
    action: "Check whether it was really renewed at the provider. If not, renew it or correct your records.",
  },
  suspended: {
    title: "Suspended",
    consequence: "Its website and email do not work while the suspension lasts.",
    action: "Ask the provider why it is suspended, and what would end that.",
  },
  expired: {
    title: "Expired",
    consequence: "Its website and email may be down, and it is deleted when the grace period ends.",
    action: "Renew it now, before a restore fee applies.",
  },
  redemption: {
    title: "In redemption",
    consequence: "When redemption ends the name is released, and anyone can register it.",
    action: "Ask the provider to restore it if the owner still wants it.",
  },
  restore_failed: {
    title: "Restore failed",
    consequence: "The name is permanently lost when redemption ends.",
    action: "Fix the cause and restore again, or ask the provider's support.",
  },
  deadline_near: {
    title: "Due soon with auto-renew off",
    consequence: "Nothing will renew this domain, so it lapses at its deadline.",
    action: "Renew it or turn on auto-renew. Dismiss this if it is meant to lapse.",
  },
  verification_due: {
    title: "Verification due",
    consequence: "The domain is suspended unless the registrant completes verification.",
    action: "Ask the registrant to answer the verification request, or send it again.",
  },
  verification_bounced: {
    title: "Verification email bounced",
    consequence: "The registrant cannot get the request, so the domain is heading for suspension.",
    action: "Correct the registrant's email address and send the request again.",
  },
  verification_suspended: {
    title: "Suspended until verified",
    consequence: "The domain does not resolve until the registrant is verified.",
    action: "Reach the registrant another way and have them complete verification.",
  },
  zone_invalid: {
    title: "Zone check failed",
    consequence: "The registry may disable the domain while its name servers fail the check.",
    action: "Make every name server answer for the zone, then ask for a new check.",
  },
  dispute_open: {
    title: "Dispute open",
    consequence: "The domain may be locked meanwhile, and handed over if the complaint goes unanswered.",
    action: "Pass the complaint to the owner, and answer by the date that it gives.",
  },
  missing: {
    title: "Missing at the provider",
    consequence:
      "The provider no longer lists this domain as registered and gave no reason. It may be lost, or not be renewed.",
    action: "Look it up in the provider's panel and in the registry's records.",
  },
  registration_failed: {
    title: "Registration failed",
    consequence: "The name is not yours, and someone else may register it.",
    action: "Fix the cause and order again, or tell the customer.",
  },
  transfer_in_failed: {
    title: "Transfer in failed",
    consequence: "The domain stays with its present registrar, and expires there unless renewed.",
    action: "Check that it is unlocked and the auth code is right, then start again.",
  },
  transfer_stalled: {
    title: "Transfer pending too long",
    consequence: "A transfer that nobody approves is eventually cancelled.",
    action: "Ask the owner to approve it, or ask the provider what it is waiting for.",
  },
};

/** Marks a deadline that no provider stated. */
export const ESTIMATE = "estimate";

/** What a verification deadline brings, by the provider's word for it. */
const AT_DEADLINE = new Map([
  ["dedelegation", "The domain is removed from DNS unless the registrant completes verification."],
  ["deletion", "The domain is deleted unless the registrant completes verification."],
]);

export function adviceFor(kind: ProblemKind, dueKind: string | null): Advice {
  return { ...ADVICE[kind], consequence: AT_DEADLINE.get(dueKind ?? "") ?? ADVICE[kind].consequence };
}
