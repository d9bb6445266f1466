import { readJson } from "../shared/payload";
import { defineProvider } from "../types";
import { catalogue } from "./catalogue";
import { connect } from "./client";
import { config, fields, setupSteps } from "./config";
import { correctStatement } from "./corrections";
import { readListRow } from "./list-row";
import { email } from "./email";
import { normalise } from "./normalise";
import { webhook } from "./webhook";

export const openprovider = defineProvider({
  id: "openprovider",
  description: "Openprovider posts each event to Herald, with a key and a signature.",
  config,
  fields,
  setupSteps,
  catalogue,
  panelUrl: ({ environment }) => (environment === "live" ? "https://cp.openprovider.eu/" : undefined),
  capabilities: ["registration", "domainList"],
  lifecycle: { announcesRenewals: false },
  balance: { chargedDaysEarly: 0 },
  read: readJson,
  normalise,
  readListRow,
  correctStatement,
  webhook,
  email,
  connect,
});
