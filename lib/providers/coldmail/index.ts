import { readJson } from "../shared/payload";
import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { config, fields, setupSteps } from "./config";
import { correctStatement } from "./corrections";
import { normalise } from "./normalise";
import { webhook } from "./webhook";

export const coldmail = defineProvider({
  id: "coldmail",
  description: "Sends signed webhooks about domains, mailboxes and subscriptions.",
  config,
  fields,
  setupSteps,
  catalogue,
  panel: {
    location: "Partner dashboard → Settings → Webhook",
    advice:
      "Turn on these events for Herald's destination. An event that is turned off there is never sent, and cannot be fetched later.",
  },
  panelUrl: () => "https://partners.coldmailreseller.com/",
  capabilities: [],
  lifecycle: { announcesRenewals: true, eventsOnly: true, graceDays: 7, undated: { retryHours: 0.1 } },
  read: readJson,
  normalise,
  correctStatement,
  webhook,
});
