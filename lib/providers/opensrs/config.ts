import { z } from "zod";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { environmentFields, environmentShape } from "../shared/environment";

export const config = z
  .object({
    useApi: z.boolean().default(true),
    username: optional(requiredText.regex(/^[!-~]*$/, "Must have no spaces or accented letters.")),
    apiKey: optional(requiredText),
    ...environmentShape,
    webhookSecret: optional(requiredText),
  })
  .superRefine((values, context) => {
    for (const name of ["username", "apiKey"] as const)
      if (values.useApi && !values[name]) context.addIssue({ code: "custom", path: [name], message: "Required." });
  });
export type OpensrsConfig = z.infer<typeof config>;

const showWhen = { field: "useApi", equals: true };

export const fields: Field[] = [
  {
    name: "username",
    label: "Reseller username",
    type: "text",
    required: true,
    showWhen,
    help: "The account's primary user. Sub-users cannot use the API.",
  },
  {
    name: "apiKey",
    label: "API key",
    type: "text",
    required: true,
    secret: true,
    showWhen,
    help: "The live and the test system each have their own.",
  },
  ...environmentFields("Test (Horizon)").map((field) => ({ ...field, showWhen })),
  {
    name: "webhookSecret",
    label: "Webhook secret (experimental)",
    type: "text",
    secret: true,
    advanced: true,
    help: "Only for OpenSRS's webhooks, which are refused without it. OpenSRS replaces it whenever the URL changes.",
  },
  {
    name: "useApi",
    label: "Poll the event queue",
    type: "switch",
    defaultValue: true,
    advanced: true,
    help: "Turn this off to receive events by email, webhook or upload only, with no API key.",
  },
];

export const setupSteps: SetupStep[] = [
  {
    title: "Copy your API key",
    text: "It is under Account Settings > API settings in the OpenSRS control panel. Making a new key stops the old one at once, for every program that uses it.",
  },
  {
    title: "Allow this server's IP address",
    text: "On the same page, add this server's public IP address to the IP rules, which can take 15 minutes to apply. Your firewall must allow outgoing connections to port 55443.",
  },
  {
    title: "Turn on events",
    text: "Under Account Settings > Event Notifications, turn on API for each event type. OpenSRS queues nothing until you do.",
  },
];
