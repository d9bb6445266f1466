import { readJson } from "../shared/payload";
import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { createClient } from "./client";
import { config, fields, setupSteps } from "./config";
import { correctStatement } from "./corrections";
import { normalise } from "./normalise";
import { readListRow } from "./objects";
import { webhook } from "./webhook";

export const dnsimple = defineProvider({
  id: "dnsimple",
  description: "Sends every event to a secret webhook URL.",
  config,
  fields,
  setupSteps,
  catalogue,
  panelUrl: ({ environment, accountId }) =>
    environment === "live" ? `https://dnsimple.com/${accountId ? `a/${accountId}/domains/{domain}` : ""}` : undefined,
  capabilities: ["registration", "domainList"],
  lifecycle: { announcesRenewals: true, undated: { retryHours: 2 } },
  read: readJson,
  normalise,
  readListRow,
  correctStatement,
  webhook,
  connect: ({ accessToken, ...rest }) => (accessToken ? createClient({ ...rest, accessToken }) : null),
});
