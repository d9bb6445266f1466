import { renderMail, type MailContent, type MailParts } from "@/lib/infra/mail/layout";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { settings } from "@/lib/infra/runtime/settings";
import { oneLine } from "@/lib/shared/text/strings";
import { renderTemplate, TemplateError } from "./templates";
import { fitWording } from "./fit";
import type { MessageFormat, Notice, NotifiedEvent, Occasion } from "./types";
import { eventUrl, type Wording } from "./wording";

export interface Templates {
  subjectTemplate?: string;
  bodyTemplate?: string;
}

const MAX_SUBJECT = 200;
const PREFIXES: Partial<Record<Occasion, string>> = { replay: "Replay: ", escalation: "Escalated: " };

function mailParts({ severity, title, byline, note, details, items, rest, url, action }: Wording): MailParts {
  return {
    subject: title,
    tone: severity,
    note,
    heading: title,
    byline,
    details,
    items,
    afterItems: rest,
    action: { label: action, url },
    footer: { label: "Choose what Herald sends here", url: `${settings().appUrl}/destinations` },
  };
}

export const MAIL_FORMAT: MessageFormat = {
  limits: {
    pace: { messages: 600, seconds: 60, burst: 100 },
    size: { max: 1_000_000, unit: "bytes", items: 500 },
  },
  render(wording) {
    const { text, html = "" } = renderMail(mailParts(wording));
    return text + html;
  },
};

/** If a template fails, the standard wording is used, so that the email still arrives. `problem` says why. */
export function composeMail(notice: Notice, templates: Templates): MailContent & { problem?: string } {
  const wording = fitWording(notice, MAIL_FORMAT);
  const { severity, title, byline, items } = wording;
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
  // The title of a list that holds more than routine news ends in the names of its worst domains.
  const ofList = `[Herald] ${title}${severity === "info" ? ` from ${byline}` : ""}`;
  const standard = single ? `[${SENDER_NAMES[event.provider]}] ${urgency}${title}` : ofList;
  const subject = (PREFIXES[notice.occasion] ?? "") + (render(templates.subjectTemplate) || standard);
  const body = render(templates.bodyTemplate);
  const content = renderMail({
    ...mailParts(wording),
    subject: oneLine(subject, MAX_SUBJECT),
    ...(body && { paragraphs: [body], details: [], afterItems: undefined }),
  });
  return { ...content, problem };
}

/** The provider's own event mail where it has one, and the same subject and keys for every other event. */
export function composeJsonMail(event: NotifiedEvent): MailContent {
  const own = event.provider === "herald" ? undefined : providers[event.provider].email;
  const fromProvider = !["herald", "sync", "import", "registry"].includes(event.source);
  if (own?.compose && fromProvider) {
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
