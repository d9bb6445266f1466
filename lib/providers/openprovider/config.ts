import { z } from "zod";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { environmentFields, environmentShape } from "../shared/environment";

const WHOLE_SECONDS = "Must be a whole number of seconds, 1 or more.";

export const config = z
  .object({
    webhookApiKey: optional(requiredText.regex(/^[ -~]*$/, "Must be plain ASCII, as it is sent in a header.")),
    signatureSecret: optional(requiredText),
    maxAgeSeconds: optional(z.coerce.number(WHOLE_SECONDS).int(WHOLE_SECONDS).min(1, WHOLE_SECONDS)),
    username: optional(requiredText),
    password: optional(requiredText),
    settingsApi: z.enum(["rest", "xml"]).default("rest"),
    ...environmentShape,
  })
  .superRefine(({ username, password, maxAgeSeconds, webhookApiKey, signatureSecret }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: "custom", path: [field], message });
    if (username && !password) refuse("password", "Required with a username.");
    if (password && !username) refuse("username", "Required with a password.");
    if (maxAgeSeconds && webhookApiKey && !signatureSecret) refuse("maxAgeSeconds", "Needs a signature secret.");
  });
export type OpenproviderConfig = z.infer<typeof config>;

export const fields: Field[] = [
  {
    name: "username",
    label: "Username",
    type: "text",
    help: "With a login, Herald can turn on the webhook for you and sync your domains.",
  },
  { name: "password", label: "Password", type: "text", secret: true },
  ...environmentFields("Sandbox"),
  {
    name: "webhookApiKey",
    label: "Webhook API key",
    type: "text",
    secret: true,
    advanced: true,
    help: "Leave this empty, and Herald generates a key and a signature secret. Fill it in to keep a key that Openprovider already sends.",
  },
  {
    name: "signatureSecret",
    label: "Signature secret",
    type: "text",
    secret: true,
    advanced: true,
    help: "If this is set, unsigned webhooks are refused.",
  },
  {
    name: "maxAgeSeconds",
    label: "Oldest signature accepted, in seconds",
    type: "number",
    advanced: true,
    placeholder: "No limit",
    help: "Openprovider may send a retry with its first signature, so a short limit can refuse real events.",
  },
  {
    name: "settingsApi",
    label: "Save webhook settings through",
    type: "select",
    advanced: true,
    defaultValue: "rest",
    options: [
      { value: "rest", label: "REST API" },
      { value: "xml", label: "XML API" },
    ],
  },
];

export const setupSteps: SetupStep[] = [
  {
    title: "Allow API access",
    text: "In Openprovider's control panel, enable API access for a contact and enter its login here. If the contact has an IP allow-list, add this server's address.",
  },
  {
    title: "Turn on the webhook",
    text: "Once the connection is saved, Herald can do this for you. Without a login, put the webhook URL, key and secret in your reseller settings yourself. An account has one webhook, so this replaces any other.",
  },
  {
    title: "Watch for the test event",
    text: "Openprovider sends one whenever the settings are saved. It needs a public HTTPS address to reach Herald.",
  },
];
