import type { HeraldEntry } from "./herald-catalogue";

const reminder = { group: "Herald: reminders", important: true };
const problem = { group: "Herald: problems", important: true };
const sync = { group: "Herald: found by sync", needs: "domainList" } as const;

/** The events of problems, of reminders and of the domain sync. */
export const PORTFOLIO_CATALOGUE: readonly HeraldEntry[] = [
  {
    ...problem,
    type: "herald.problem_opened",
    label: "Problem opened",
    description: "A domain needs a person, for example because its deadline has passed.",
  },
  {
    ...problem,
    type: "herald.problem_worsened",
    label: "Problem turned critical",
    description: "A warning became critical, usually because its deadline is close.",
  },
  {
    ...problem,
    type: "herald.problem_resolved",
    label: "Problem resolved",
    description: "A problem that people were told of is over.",
  },
  {
    ...problem,
    type: "herald.problem_summary",
    label: "Many problems found",
    description: "One event in place of many, as after an import or an upgrade.",
  },
  {
    ...reminder,
    type: "herald.expiry_reminder",
    label: "Expiry reminder",
    description: "A deadline is as near as one of the workspace’s reminders.",
  },
  {
    ...reminder,
    type: "herald.reminder_summary",
    label: "Many domains due",
    description: "One event in place of a flood of reminders, as after a first sync.",
  },
  {
    ...reminder,
    type: "herald.balance_low",
    label: "Balance low",
    description: "The account’s balance will not cover its automatic renewals, or is under your minimum.",
    needs: "balance",
  },
  {
    ...sync,
    type: "herald.sync_missing",
    label: "Domain missing",
    description: "The provider’s list no longer has a domain, and no event said why.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_returned",
    label: "Domain listed again",
    description: "A domain that had gone is back on the list.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_status",
    label: "Status changed",
    description: "The list shows a domain as expired, suspended, leaving, deleted or active again.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_nameservers",
    label: "Name servers changed",
    description: "The list shows other name servers than Herald knew.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_lock",
    label: "Transfer lock changed",
    description: "The list shows that a lock was set or removed.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_auto_renew",
    label: "Auto-renew changed",
    description: "The list shows that auto-renew was switched on or off.",
    important: false,
  },
  {
    ...sync,
    type: "herald.sync_expiry",
    label: "Expiry changed",
    description: "The list shows another expiry or renewal date, usually after a renewal.",
    important: false,
  },
  {
    ...sync,
    type: "herald.sync_found",
    label: "Domain found",
    description: "The list has a domain that no event had named.",
    important: false,
  },
  {
    ...sync,
    type: "herald.sync_summary",
    label: "Sync summary",
    description: "One event for a first sync, or for one with over 100 new or missing domains.",
    important: true,
  },
  {
    ...sync,
    type: "herald.sync_failing",
    label: "Sync failing",
    description: "The list could not be read three times in a row.",
    important: true,
    alert: true,
  },
];
