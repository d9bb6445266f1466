import { isIP } from "node:net";
import { z } from "zod";
import { toDomainName } from "@/lib/infra/text/domain-names";
import type { Field } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { toAddress } from "@/lib/infra/mail/addresses";
import type { EmailSupport } from "@/lib/providers/types";
import { decryptJson } from "@/lib/infra/runtime/crypto";
import { oneLine } from "@/lib/shared/text/strings";
import {
  MAIL_AUTH_FIELD,
  mailAuthShape,
  MICROSOFT_365_FIELDS,
  requireMicrosoft365App,
  WHEN_PASSWORD,
} from "@/lib/shared/forms/microsoft-365";

const PORT_ADVICE = "Must be a number from 1 to 65535.";

const host = requiredText.transform((value, context) => {
  const name = isIP(value) || value === "localhost" ? value : toDomainName(value);
  if (!name) context.addIssue("Must be a host name such as imap.example.com, with no port.");
  return name ?? z.NEVER;
});

const sender = requiredText.transform((value, context) => {
  const bare = /<([^<>]*)>$/.exec(value)?.[1] ?? value;
  const known = toAddress(bare)?.toLowerCase() ?? toDomainName(bare.replace(/^\*?@/, ""));
  if (!known) context.addIssue(`“${oneLine(value, 80)}” is neither an email address nor a domain.`);
  return known ?? z.NEVER;
});

export const mailboxSettings = z
  .object({
    host,
    security: z.enum(["tls", "starttls", "none"], "Must be tls, starttls or none.").default("tls"),
    port: optional(z.coerce.number(PORT_ADVICE).int(PORT_ADVICE).min(1, PORT_ADVICE).max(65535, PORT_ADVICE)),
    username: requiredText,
    password: optional(requiredText),
    ...mailAuthShape,
    folder: requiredText.default("INBOX"),
    senders: z.array(sender).min(1, "Enter at least one sender.").max(50, "At most 50 senders.").optional(),
  })
  .superRefine((values, context) => {
    requireMicrosoft365App(values, context);
    if (values.auth !== "microsoft365" && !values.password)
      context.addIssue({ code: "custom", path: ["password"], message: "Required." });
  });
export type MailboxSettings = z.output<typeof mailboxSettings>;

export function decryptMailboxSettings(mailbox: { config: Uint8Array }): MailboxSettings {
  return decryptJson(mailbox.config) as MailboxSettings;
}

export function mailboxFields({ senders }: EmailSupport): Field[] {
  return [
    {
      name: "host",
      label: "IMAP server",
      type: "text",
      required: true,
      address: true,
      placeholder: "imap.example.com",
      help: "For Microsoft 365, enter outlook.office365.com.",
    },
    MAIL_AUTH_FIELD,
    { name: "username", label: "Username", type: "text", required: true, help: "Usually the mailbox’s email address." },
    {
      name: "password",
      label: "Password",
      type: "text",
      required: true,
      secret: true,
      help: "With two-step sign-in, make an app password for Herald.",
      showWhen: WHEN_PASSWORD,
    },
    ...MICROSOFT_365_FIELDS,
    {
      name: "senders",
      label: "Accepted senders",
      type: "list",
      required: true,
      defaultValue: senders.join("\n"),
      help: "Addresses or domains, one on each line. If the emails are forwarded here, add whoever forwards them.",
    },
    { name: "folder", label: "Folder", type: "text", advanced: true, placeholder: "INBOX" },
    {
      name: "security",
      label: "Encryption",
      type: "select",
      address: true,
      advanced: true,
      defaultValue: "tls",
      options: [
        { value: "tls", label: "TLS" },
        { value: "starttls", label: "STARTTLS" },
        { value: "none", label: "None: the password is sent unencrypted" },
      ],
    },
    {
      name: "port",
      label: "Port",
      type: "number",
      address: true,
      advanced: true,
      placeholder: "993 with TLS, otherwise 143",
    },
  ];
}
