import { z } from "zod";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import { optional, requiredText } from "@/lib/shared/forms/values";
import { environmentFields, environmentShape } from "../shared/environment";

const accountId = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  requiredText.regex(/^\d+$/, "Must be the account's number, such as 1010."),
);

export const config = z.object({
  accessToken: optional(requiredText.regex(/^[!-~]*$/, "Must be the token alone, with no spaces or accents.")),
  accountId: optional(accountId),
  ...environmentShape,
});
export type DnsimpleConfig = z.infer<typeof config>;

export const fields: Field[] = [
  {
    name: "accessToken",
    label: "Access token",
    type: "text",
    secret: true,
    help: "Lets Herald add its webhook, notice when DNSimple suppresses it, and sync your domains. Events arrive without it.",
  },
  {
    name: "accountId",
    label: "Account id",
    type: "text",
    placeholder: "1010",
    help: "The number after /a/ in DNSimple's address bar. Events from any other account are refused. Testing a token fills it in.",
  },
  ...environmentFields("Sandbox"),
];

export const setupSteps: SetupStep[] = [
  {
    title: "Create an access token",
    text: "In your DNSimple account's settings, add an account access token that may read domains and manage webhooks, and paste it here.",
  },
  {
    title: "Add the webhook",
    text: "With a token, Herald can register its webhook URL for you. Without one, paste the URL into the account's Webhooks page. DNSimple accepts HTTPS only.",
  },
  {
    title: "Keep the URL private",
    text: "DNSimple does not sign its events, so the URL is the password. Rotate it here if it leaks.",
  },
];
