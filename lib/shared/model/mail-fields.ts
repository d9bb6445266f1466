import type { Field } from "@/lib/shared/forms/fields";
import { MAIL_AUTH_FIELD, MICROSOFT_365_FIELDS, WHEN_PASSWORD } from "@/lib/shared/forms/microsoft-365";

export const MAIL_SERVER_FIELDS: readonly Field[] = [
  { name: "host", label: "Host", type: "text", placeholder: "smtp.example.com", required: true, address: true },
  { name: "port", label: "Port", type: "number", defaultValue: 587, required: true, address: true },
  {
    name: "security",
    label: "Encryption",
    type: "select",
    options: [
      { value: "starttls", label: "STARTTLS (usually port 587)" },
      { value: "tls", label: "TLS (usually port 465)" },
      { value: "none", label: "None, for a relay on your own network" },
    ],
    required: true,
    address: true,
  },
  MAIL_AUTH_FIELD,
  { name: "username", label: "User name", type: "text" },
  { name: "password", label: "Password", type: "text", secret: true, showWhen: WHEN_PASSWORD },
  ...MICROSOFT_365_FIELDS,
  { name: "from", label: "Send as", type: "text", placeholder: "Herald <herald@example.com>", required: true },
];
