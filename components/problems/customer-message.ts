import { unicodeName } from "@/components/ui/domain-name";
import { localDay } from "@/components/ui/time-format";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import type { ProblemKind } from "@/lib/shared/model/problems";
import { formatDay } from "@/lib/shared/text/format-day";

const VERIFY = "Please look for the verification email, also in your spam folder, and follow its instructions.";

/** The kinds in which the customer has to act. `{domain}` stands for the name. */
const MESSAGES: Partial<Record<ProblemKind, [news: string, request: string]>> = {
  possible_hijack: [
    "Several settings that control {domain} were changed in a short time. This can mean that someone else has access to it.",
    "Did you or your web agency make these changes? Please tell us at once, so that we can secure the domain if you did not.",
  ],
  registrar_changed: [
    "The registry shows that {domain} is now with another registrar, or has been registered anew. If you did not arrange this, someone else may control it.",
    "Did you or your web agency move it? If not, please tell us at once, so that we can try to get it back.",
  ],
  registry_hold: [
    "Your domain {domain} has been put on hold, so its website and email have stopped working.",
    "Please look for an email about an unpaid renewal or about confirming your contact details, also in your spam folder, and send us what you find.",
  ],
  registry_deleted: [
    "The registry has deleted {domain}, so its website and email no longer work. Once the name is released, anyone can register it.",
    "Please tell us as soon as you can whether you want us to try to register it again.",
  ],
  transfer_out: [
    "We have received a request to move {domain} to another registrar.",
    "Did you ask for this? If not, please tell us at once, so that we can refuse it.",
  ],
  deadline_near: [
    "Your domain {domain} is due for renewal, and is not set to renew automatically. If it lapses, its website and email stop working.",
    "Please tell us whether you want to keep it.",
  ],
  expired: [
    "Your domain {domain} has expired, so its website and email may have stopped working.",
    "Please tell us as soon as you can whether you want to keep it. It may cost more to get it back later.",
  ],
  redemption: [
    "Your domain {domain} has been deleted. For a short time it can still be restored, usually for a fee. After that, anyone can register it.",
    "Please tell us whether you want us to restore it.",
  ],
  verification_due: [
    "The contact details of {domain} have to be confirmed, or its website and email will be switched off.",
    `${VERIFY} If you cannot find it, we can have it sent again.`,
  ],
  verification_bounced: [
    "An email asking you to confirm the contact details of {domain} could not be delivered. Until they are confirmed, its website and email are at risk of being switched off.",
    "Please send us an email address at which you can be reached.",
  ],
  verification_suspended: [
    "The website and email of {domain} have been switched off, because its contact details were not confirmed.",
    `${VERIFY} If it went to an address at this domain, please send us another one.`,
  ],
  zone_invalid: [
    "The name servers of {domain} failed the registry’s check, and the registry may switch the domain off.",
    "Please ask whoever runs your DNS to make sure that every name server answers for the domain, and tell us when that is done.",
  ],
  dispute_open: [
    "A complaint has been filed about {domain}. If it goes unanswered, you may lose the domain.",
    "Please contact us, so that we can give you the details and you can answer in time.",
  ],
  transfer_in_failed: [
    "The transfer of {domain} to us did not go through, so it is still with your present registrar.",
    "Please check there that the domain is unlocked, and get a new transfer code so that we can try again.",
  ],
  transfer_stalled: [
    "The transfer of {domain} to us is still waiting, and may be cancelled if nobody approves it.",
    "Please look for an email about the transfer, also in your spam folder, and approve it.",
  ],
};

type Subject = Pick<ApiProblem, "kind" | "domain" | "customer" | "dueAt" | "dueOn" | "dueIsEstimate">;

/** Plain text to paste into an email. It leaves out the provider and its words, which are the reseller's business. */
export function customerMessage(problem: Subject, today: string = localDay(new Date())): string | undefined {
  const { kind, domain, customer, dueAt, dueOn, dueIsEstimate } = problem;
  const [news, request] = MESSAGES[kind] ?? [];
  if (!news) return undefined;
  const day = dueOn ?? (dueAt && localDay(dueAt));
  // An estimate or a past date would only mislead.
  const deadline = day && day >= today && !dueIsEstimate ? ` The deadline is ${formatDay(day)}.` : "";
  const greeting = customer ? `Hello ${customer},` : "Hello,";
  return [greeting, news.replace("{domain}", () => unicodeName(domain)), `${request}${deadline}`].join("\n\n");
}
