import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { connect } from "./client";
import { config, fields, setupSteps } from "./config";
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
      "Tick API beside each of these, or Email if Herald reads your mailbox. A type left unticked never reaches Herald, so it is missing from timelines too.",
  },
  capabilities: ["queue", "domainList"],
  lifecycle: { announcesRenewals: true },
  read,
  normalise,
  webhook,
  email,
  connect,
});
