import { z } from "zod";
import { optional } from "@/lib/shared/forms/values";
import { recipients } from "@/lib/infra/mail/addresses";
import { isMicrosoft365, NO_MAIL_SERVER } from "@/lib/infra/mail/server";
import { MailError, sendMail } from "@/lib/infra/mail/smtp";
import { MINUTE } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { composeJsonMail, composeMail, MAIL_FORMAT } from "../compose-mail";
import { keptBody } from "../sent-request";
import { template } from "../templates";
import { DEFAULT_REST, defineKind, type Pace, type SendResult } from "../types";

const MICROSOFT_365_PACE: Pace = { messages: 30, seconds: 60, burst: 5 };
/** RFC 5321 lets a server take this long to accept a message. Giving up sooner would send it a second copy. */
const ACCEPT_TIMEOUT = 10 * MINUTE;

function failure({ message, status, reason }: MailError): SendResult {
  const retryAfterMs = reason === "busy" ? DEFAULT_REST : undefined;
  return { outcome: "failed", error: message, status, retryAfterMs, loginRefused: reason === "login" };
}

const whenReadable = { field: "format", equals: "readable" };

export const mailStyle = z.object({
  format: optional(z.enum(["readable", "json"], "Must be readable or json.")),
  subjectTemplate: optional(template(500)),
  bodyTemplate: optional(template(10_000)),
});

export const email = defineKind({
  id: "email",
  description: "Email for people, or JSON by email for a script.",
  config: mailStyle.extend({ to: recipients }),
  fields: [
    { name: "to", label: "Recipients", type: "list", placeholder: "domains@example.com", required: true },
    {
      name: "format",
      label: "Format",
      type: "select",
      options: [
        { value: "readable", label: "For people: HTML and text" },
        { value: "json", label: "For scripts: JSON, as OpenSRS sends it" },
      ],
      defaultValue: "readable",
      advanced: true,
    },
    {
      name: "subjectTemplate",
      label: "Subject template",
      type: "text",
      placeholder: "[{{ provider }}] {{ event.summary }}",
      advanced: true,
      showWhen: whenReadable,
    },
    {
      name: "bodyTemplate",
      label: "Body template",
      type: "textarea",
      placeholder: "{{ domain }} needs attention: {{ event.summary }}",
      help: "Liquid, with domain, provider, link and event. Used for email about one event. Bursts and digests keep the standard list.",
      advanced: true,
      showWhen: whenReadable,
    },
  ],
  setupSteps: [
    {
      title: "Have a mail server",
      text: "Herald sends through the one under Settings, Mail server, or else SMTP_URL.",
    },
    { title: "Add recipients", text: "They share one message and see each other's addresses." },
  ],
  limits: MAIL_FORMAT.limits,
  format: MAIL_FORMAT,
  async sharedPace(_config, context) {
    const server = await context.mailServer();
    if (!server) return undefined;
    const key = JSON.stringify([server.host, server.port, server.username, server.fromOperator]);
    return { key, pace: isMicrosoft365(server) ? MICROSOFT_365_PACE : MAIL_FORMAT.limits.pace };
  },
  target: ({ to }) => to.join(", "),
  async send(notice, config, context) {
    const server = await context.mailServer();
    if (!server) return { outcome: "failed", error: NO_MAIL_SERVER };
    const content = config.format === "json" ? composeJsonMail(notice.events[0]) : composeMail(notice, config);
    // Someone is waiting for the result of a test.
    const timeouts = notice.occasion === "test" ? {} : { acceptMs: ACCEPT_TIMEOUT };
    const request = {
      method: "SMTP",
      url: server.host,
      headers: { from: server.from, to: config.to.join(", "), subject: storable(content.subject) },
      ...keptBody(content.text),
    };
    try {
      const sent = await sendMail(server, { ...content, to: config.to, id: notice.id }, timeouts);
      return { outcome: "succeeded", ...sent, request };
    } catch (error) {
      if (error instanceof MailError) return { ...failure(error), request };
      throw error;
    }
  },
});
