import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { connect } from "./client";
import { config, fields, setupSteps } from "./config";
import { correctStatement } from "./corrections";
import { readListRow } from "./domains";
import { email } from "./email";
import { normalise } from "./normalise";
import { read } from "./read";
import { webhook } from "./webhook";

export const opensrs = defineProvider({
  id: "opensrs",
  description: "Herald polls the event queue, and can read event emails too.",
  config,
  fields,
  setupSteps,
  catalogue,
  panel: {
    location: "Account Settings > Event Notifications",
    advice:
      "Turn on API for each of these events, or Email if Herald reads your mailbox. An event that is turned off there never reaches Herald.",
  },
  panelUrl: ({ environment }) => (environment === "live" ? "https://manage.opensrs.com/" : undefined),
  capabilities: ["queue", "domainList"],
  lifecycle: { announcesRenewals: true },
  balance: { chargedDaysEarly: 30 },
  read,
  normalise,
  readListRow,
  correctStatement,
  webhook,
  email,
  connect,
});
