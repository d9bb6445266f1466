import { z } from "zod";
import { mailAuthShape } from "@/lib/shared/forms/microsoft-365";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { settings } from "@/lib/infra/runtime/settings";
import { senderAddress, toAddress } from "./addresses";

export const NO_MAIL_SERVER = "No mail server is set. Add one under Settings, Mail server.";

const PORT_ADVICE = "Must be a number from 1 to 65535.";

/** A workspace's own mail server, as entered. */
export const mailServerSchema = z.object({
  host: requiredText
    .toLowerCase()
    .regex(/^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/, "Must be a host name alone, such as smtp.example.com."),
  port: z.coerce.number(PORT_ADVICE).int(PORT_ADVICE).min(1, PORT_ADVICE).max(65535, PORT_ADVICE),
  security: z.enum(["starttls", "tls", "none"], "Must be starttls, tls or none."),
  ...mailAuthShape,
  username: optional(requiredText),
  password: optional(z.string("Must be text.").max(2000, "Must be at most 2,000 characters.")),
  from: requiredText.refine(senderAddress, "Must be an email address, such as Herald <herald@example.com>."),
});
export type MailServerSettings = z.infer<typeof mailServerSchema>;

export interface MailServer extends Omit<MailServerSettings, "security"> {
  /** `offered`: STARTTLS where the server has it, which is what smtp:// means. */
  security: MailServerSettings["security"] | "offered";
  /** Set by whoever runs Herald rather than by a user, so it may be on a private network. */
  fromOperator?: boolean;
}

export function isMicrosoft365({ auth, host }: MailServer): boolean {
  return auth === "microsoft365" || /(^|\.)(office365|outlook)\.com$/i.test(host);
}

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    // A password with a bare percent sign.
    return text;
  }
}

function securityOf({ protocol, searchParams }: URL): MailServer["security"] {
  if (protocol === "smtps:") return "tls";
  if (searchParams.get("requireTLS") === "true") return "starttls";
  return searchParams.get("ignoreTLS") === "true" ? "none" : "offered";
}

/** The installation's server, from `SMTP_URL` and `MAIL_FROM`. */
export function defaultMailServer(): MailServer | undefined {
  const { smtpUrl, smtpOauth, mailFrom, appUrl } = settings();
  if (!smtpUrl) return undefined;
  const url = new URL(smtpUrl);
  const security = securityOf(url);
  const username = decode(url.username);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port) || (url.protocol === "smtps:" ? 465 : 587),
    security,
    username,
    password: decode(url.password),
    from:
      mailFrom ?? toAddress(username ?? "") ?? toAddress(`herald@${new URL(appUrl).hostname}`) ?? "herald@localhost",
    fromOperator: true,
    // Whoever reads a token can use it, so a server that offers no encryption must be asked for by name.
    ...(smtpOauth && { auth: "microsoft365", ...smtpOauth, security: security === "offered" ? "starttls" : security }),
  };
}
