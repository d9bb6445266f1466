import { z } from "zod";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";

const AGE_ADVICE = "Must be a whole number of minutes, 1 or more.";

export const config = z.object({
  apiKey: optional(requiredText),
  maxAgeMinutes: optional(z.coerce.number(AGE_ADVICE).int(AGE_ADVICE).min(1, AGE_ADVICE)),
});
export type ColdmailConfig = z.infer<typeof config>;

export const fields: Field[] = [
  {
    name: "apiKey",
    label: "Partner API key",
    type: "text",
    secret: true,
    help: "With a key, every event must carry its signature. Herald uses it for nothing else. Update it here if you regenerate it.",
  },
  {
    name: "maxAgeMinutes",
    label: "Refuse events older than (minutes)",
    type: "number",
    advanced: true,
    help: "Best left empty: an event resent by hand may keep its first timestamp, and repeats are dropped anyway.",
  },
];

export const setupSteps: SetupStep[] = [
  {
    title: "Paste your partner API key",
    text: "Cold Mail Reseller signs events with it. Without it, only the secret in the webhook URL protects this connection.",
  },
  {
    title: "Add a destination",
    text: "In the partner dashboard, open Settings, Webhook, Add Destination. Paste the webhook URL and turn on the events you want.",
  },
  {
    title: "After an outage, resend",
    text: "Automatic retries end after about six minutes. Resend failed deliveries from Settings, Events; Herald drops repeats.",
  },
];
