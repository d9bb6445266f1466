import { z } from "zod";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { environmentFields, environmentShape } from "../shared/environment";

export const config = z
  .object({
    apiKey: optional(requiredText.regex(/^[!-~]*$/, "Must have no spaces or accents. Copy the key again.")),
    clientId: optional(requiredText),
    clientSecret: optional(requiredText),
    ...environmentShape,
  })
  .superRefine(({ apiKey, clientId, clientSecret }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: "custom", path: [field], message });
    if (apiKey || (clientId && clientSecret)) return;
    if (clientId) refuse("clientSecret", "Required with a client ID.");
    else if (clientSecret) refuse("clientId", "Required with a client secret.");
    else refuse("apiKey", "Enter an API key, or a client ID and a client secret.");
  });
export type OpusdnsConfig = z.infer<typeof config>;

export const fields: Field[] = [
  {
    name: "apiKey",
    label: "API key",
    type: "text",
    secret: true,
    expected: true,
    placeholder: "opk_…",
    help: "OpusDNS shows it once, when you create the credential. To use OAuth instead, open Advanced.",
  },
  ...environmentFields("Sandbox"),
  {
    name: "clientId",
    label: "OAuth client ID",
    type: "text",
    advanced: true,
    placeholder: "organization_…",
    help: "To sign in with OAuth. It is used only while there is no API key.",
  },
  { name: "clientSecret", label: "OAuth client secret", type: "text", secret: true, advanced: true },
];

export const setupSteps: SetupStep[] = [
  {
    title: "Create a role",
    text: "At app.opusdns.com, create a role with events:read, events:manage and domains:read. Add organization:read to be warned of a low balance. The viewer role cannot acknowledge events, and domain_manager can delete domains.",
  },
  {
    title: "Create an API credential",
    text: "Give it that role and paste its API key here. The sandbox, at app.sandbox.opusdns.com, has keys of its own.",
  },
  {
    title: "Allow this server",
    text: "If your organization has IP restrictions, add the public address of the server that runs Herald.",
  },
];
