import { renderMail, type MailContent } from "@/lib/infra/mail/layout";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { settings } from "@/lib/infra/runtime/settings";
import { oneLine } from "@/lib/shared/text/strings";
import { renderTemplate, TemplateError } from "./templates";
import type { Notice, NotifiedEvent, Occasion } from "./types";
import { eventUrl, fitItems, wordingOf } from "./wording";

export interface Templates {
  subjectTemplate?: string;
  bodyTemplate?: string;
}

const MAX_ITEMS = 500;
const MAX_SUBJECT = 200;
const PREFIXES: Partial<Record<Occasion, string>> = { replay: "Replay: ", escalation: "Escalated: " };

/** A template that fails gives way to the standard wording, so that the news still arrives; `problem` says why. */
export function composeMail(notice: Notice, templates: Templates): MailContent & { problem?: string } {
  const { severity, title, byline, note, details, items, url, action } = wordingOf(notice);
  const [event] = notice.events;
  const single = items.length === 0;
  let problem: string | undefined;
  const render = (source: string | undefined): string | undefined => {
    try {
      return source && single ? renderTemplate(source, event, notice.timeZone).trim() : undefined;
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      problem = error.message;
      return undefined;
    }
  };
  const urgency = severity === "critical" ? "Critical: " : "";
  const standard = single ? `[${SENDER_NAMES[event.provider]}] ${urgency}${title}` : `[Herald] ${title} from ${byline}`;
  const subject = (PREFIXES[notice.occasion] ?? "") + (render(templates.subjectTemplate) || standard);
  const body = render(templates.bodyTemplate);
  const { shown, rest } = fitItems(items, MAX_ITEMS, () => 1);
  const content = renderMail({
    subject: oneLine(subject, MAX_SUBJECT),
    tone: severity,
    note,
    heading: title,
    byline,
    paragraphs: body ? [body] : [],
    details: body ? [] : details,
    items: shown,
    afterItems: rest,
    action: { label: action, url },
    footer: { label: "Choose what Herald sends here", url: `${settings().appUrl}/destinations` },
  });
  return { ...content, problem };
}

/** The provider's own event mail where it has one, and the same subject and keys for every other event. */
export function composeJsonMail(event: NotifiedEvent): MailContent {
  const own = event.provider === "herald" ? undefined : providers[event.provider].email;
  const fromProvider = !["herald", "sync", "import"].includes(event.source);
  if (own && fromProvider) {
    const { subject, body } = own.compose(event);
    return { subject: oneLine(subject, MAX_SUBJECT), text: body };
  }
  const object = event.domains.length > 0 ? "DOMAIN" : "ACCOUNT";
  const id = event.externalId ?? event.id;
  return {
    subject: oneLine(`Event notification: ${object}: ${event.type}: ${id}`, MAX_SUBJECT),
    text: JSON.stringify({
      event_id: id,
      event: event.type,
      event_date: event.occurredAt,
      object,
      object_data: { domain_name: event.domains[0] },
      herald: { ...event, url: eventUrl(event) },
    }),
  };
}
