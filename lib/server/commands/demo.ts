import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { offerSingleSignOn } from "@/lib/server/demo/single-sign-on";
import { applySettings, SETTING_NAMES } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

/** These say where and how Herald listens, so the demo follows them. */
const KEPT = ["PORT", "HOST", "APP_URL", "TRUSTED_PROXIES", "METRICS_TOKEN", "SETUP_TOKEN"];

/** Whatever is set for a real installation, the demo touches none of its data and calls no other machine. */
export function demoSettings(folder: string): Record<string, string> {
  return {
    ...Object.fromEntries(SETTING_NAMES.filter((name) => !KEPT.includes(name)).map((name) => [name, ""])),
    DATA_DIR: folder,
    COOKIE_PREFIX: "herald-demo",
    LOOPBACK_ONLY: "true",
    ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8",
    LOG_LEVEL: process.env.LOG_LEVEL || "error",
  };
}

export async function run({ options }: Invocation): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), "herald-demo-"));
  try {
    applySettings(demoSettings(folder));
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
