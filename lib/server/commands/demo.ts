import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { offerSingleSignOn } from "@/lib/server/demo/single-sign-on";
import { applySettings } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

export async function run({ options }: Invocation): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), "herald-demo-"));
  try {
    // Whatever is set for a real installation, the demo touches none of its data and calls no other machine.
    applySettings({
      DATA_DIR: folder,
      DATABASE_URL: "",
      SECRET_KEY: "",
      BACKUP_KEEP: "",
      SMTP_URL: "",
      HEARTBEAT_URL: "",
      OIDC_ISSUER: "",
      OIDC_CLIENT_ID: "",
      OIDC_CLIENT_SECRET: "",
      COOKIE_PREFIX: "herald-demo",
      LOOPBACK_ONLY: "true",
      ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8",
      LOG_LEVEL: process.env.LOG_LEVEL || "error",
    });
    const identityProvider = await offerSingleSignOn();
    const { serve } = await import("../serve");
    await serve({
      role: "all",
      dev: options.dev === true,
      companion: async () => (await import("@/lib/server/demo")).startDemo(),
    }).finally(() => identityProvider.close());
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
