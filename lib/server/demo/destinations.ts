import type { Body } from "@/lib/api/client";
import type { Call } from "./client";
import type { Sandbox } from "./accounts";

/** A mail server, and one destination of every kind. All of them end in the sandbox. */
export async function addDestinations(call: Call, { mail, receiver, brokenReceiver }: Sandbox): Promise<void> {
  await call("PUT /api/v1/mail-server", {
    body: { host: "127.0.0.1", port: mail.port, security: "none", from: "Herald <herald@example.com>" },
  });
  const at = (path: string): { url: string } => ({ url: `${receiver.url}/${path}` });
  const destinations: Body<"POST /api/v1/destinations">[] = [
    { kind: "email", name: "Support team", config: { to: ["support@example.com"] } },
    { kind: "webhook", name: "Billing system", config: at("billing"), notifyOn: "all" },
    { kind: "slack", name: "#domains", config: at("slack") },
    { kind: "email", name: "Daily digest", config: { to: ["office@example.com"] }, notifyOn: "all", schedule: "daily" },
    { kind: "teams", name: "Key accounts", config: at("teams"), tags: ["key account"] },
    { kind: "discord", name: "Critical only", config: at("discord"), minSeverity: "critical" },
    { kind: "ntfy", name: "On call", config: at("on-call"), notifyOn: "none", escalateAfterMinutes: 5 },
    {
      kind: "telegram",
      name: "Night shift",
      config: { botToken: "123456:demo-token", chatId: "-1001234567890", baseUrl: receiver.url },
      minSeverity: "critical",
    },
    { kind: "passthrough", name: "Old CRM", config: { url: `${brokenReceiver.url}/crm` } },
  ];
  for (const body of destinations) await call("POST /api/v1/destinations", { body });
}
