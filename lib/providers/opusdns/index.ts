import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { connect } from "./client";
import { config, fields, setupSteps } from "./config";
import { correctStatement } from "./corrections";
import { readListRow } from "./list-row";
import { normalise, read } from "./normalise";

export const opusdns = defineProvider({
  id: "opusdns",
  description: "Herald polls the account's event list and acknowledges what it has stored.",
  config,
  fields,
  setupSteps,
  catalogue,
  panelUrl: ({ environment }) => `https://app.${environment === "live" ? "" : "sandbox."}opusdns.com/`,
  capabilities: ["queue", "history", "domainList"],
  lifecycle: { announcesRenewals: true },
  balance: { chargedDaysEarly: 0 },
  read,
  normalise,
  readListRow,
  correctStatement,
  connect,
});
