import { z } from "zod";
import { optional } from "@/lib/shared/forms/values";
import { recipients } from "@/lib/infra/mail/addresses";
import { NO_MAIL_SERVER } from "@/lib/infra/mail/server";
import { MailError, sendMail } from "@/lib/infra/mail/smtp";
import { composeJsonMail, composeMail } from "../compose-mail";
import { template } from "../templates";
import { defineKind } from "../types";

const whenReadable = { field: "format", equals: "readable" };

export const mailStyle = z.object({
  format: optional(z.enum(["readable", "json"], "Must be readable or json.")),
  subjectTemplate: optional(template(500)),
  bodyTemplate: optional(template(10_000)),
});

export const email = defineKind({
  id: "email",
  description: "Mail to people, or to a script that parses event mails.",
  config: mailStyle.extend({ to: recipients }),
  fields: [
    { name: "to", label: "Recipients", type: "list", placeholder: "domains@example.com", required: true },
    {
      name: "format",
      label: "Format",
      type: "select",
      options: [
        { value: "readable", label: "For people: HTML and text" },
        { value: "json", label: "For scripts: JSON, as OpenSRS mails it" },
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
      help: "Liquid, with domain, provider, link and event. It shapes mail about one event; bursts and digests keep their list.",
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
  target: ({ to }) => to.join(", "),
  async send(notice, config, context) {
    const server = await context.mailServer();
    if (!server) return { outcome: "failed", error: NO_MAIL_SERVER };
    const content = config.format === "json" ? composeJsonMail(notice.events[0]) : composeMail(notice, config);
    try {
      return { outcome: "succeeded", ...(await sendMail(server, { ...content, to: config.to, id: notice.id })) };
    } catch (error) {
      if (error instanceof MailError) return { outcome: "failed", error: error.message, status: error.status };
      throw error;
    }
  },
});
