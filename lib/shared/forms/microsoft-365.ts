import { z } from "zod";
import type { Field, SetupStep } from "./fields";
import { httpUrl, optional, requiredText } from "./values";

/** How Herald signs in to a mail server or a mailbox. Left out, it is `password`. */
export const MAIL_AUTH_METHODS = ["password", "microsoft365"] as const;

export const WHEN_PASSWORD = { field: "auth", equals: "password" };
const WHEN_MICROSOFT_365 = { field: "auth", equals: "microsoft365" };

export const MAIL_AUTH_FIELD: Field = {
  name: "auth",
  label: "Sign in with",
  type: "select",
  options: [
    { value: "password", label: "Password" },
    { value: "microsoft365", label: "Microsoft 365 (OAuth)" },
  ],
  defaultValue: "password",
};

export const MICROSOFT_365_FIELDS: readonly Field[] = [
  {
    name: "tenantId",
    label: "Directory (tenant) ID",
    type: "text",
    help: "On the app’s Overview page in Microsoft Entra.",
    required: true,
    showWhen: WHEN_MICROSOFT_365,
  },
  { name: "clientId", label: "Application (client) ID", type: "text", required: true, showWhen: WHEN_MICROSOFT_365 },
  {
    name: "clientSecret",
    label: "Client secret",
    type: "text",
    help: "The secret’s Value, not its Secret ID. It expires, so note the date.",
    required: true,
    secret: true,
    showWhen: WHEN_MICROSOFT_365,
  },
  {
    name: "tokenUrl",
    label: "Token URL",
    type: "url",
    help: "Leave this empty to use login.microsoftonline.com.",
    address: true,
    advanced: true,
    showWhen: WHEN_MICROSOFT_365,
  },
];

/** To spread into a settings schema, which must also be refined with `requireMicrosoft365App`. */
export const mailAuthShape = {
  auth: optional(z.enum(MAIL_AUTH_METHODS, "Must be password or microsoft365.")),
  tenantId: optional(
    requiredText.regex(/^[a-z\d][a-z\d.-]*$/i, "Must be the tenant’s ID, or a name such as example.onmicrosoft.com."),
  ),
  clientId: optional(requiredText),
  clientSecret: optional(requiredText),
  tokenUrl: optional(httpUrl),
};
export type MailAuth = z.output<z.ZodObject<typeof mailAuthShape>>;

/** An app registration in Microsoft Entra. */
export interface Microsoft365App {
  tenantId: string;
  clientId: string;
  clientSecret: string;
  tokenUrl?: string;
}

export function requireMicrosoft365App(values: MailAuth, context: z.RefinementCtx): void {
  if (values.auth !== "microsoft365") return;
  for (const name of ["tenantId", "clientId", "clientSecret"] as const)
    if (!values[name]) context.addIssue({ code: "custom", path: [name], message: "Required." });
}

/** The app to sign in as, or undefined where these settings use a password. */
export function microsoft365App({
  auth,
  tenantId,
  clientId,
  clientSecret,
  tokenUrl,
}: MailAuth): Microsoft365App | undefined {
  if (auth !== "microsoft365" || !tenantId || !clientId || !clientSecret) return undefined;
  return { tenantId, clientId, clientSecret, tokenUrl };
}

export function microsoft365Steps(permission: "IMAP.AccessAsApp" | "SMTP.SendAsApp"): SetupStep[] {
  return [
    { title: "Register an app", text: "In Microsoft Entra, register an app and add a client secret to it." },
    {
      title: "Give it the permission",
      text: `Add the application permission ${permission} of Office 365 Exchange Online, and grant admin consent.`,
    },
    {
      title: "Let it use the mailbox",
      text: "In Exchange Online PowerShell, register the app with New-ServicePrincipal. Then give it access to the mailbox with Add-MailboxPermission.",
    },
  ];
}
