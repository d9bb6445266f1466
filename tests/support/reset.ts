// Runs around every test file. Files share a process, so each must leave it as it found it.
import { afterAll, vi } from "vitest";
import { applySettings } from "@/lib/infra/runtime/settings";

const environment = { ...process.env } as Record<string, string>;

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllGlobals().unstubAllEnvs();
  for (const name of Object.keys(process.env)) if (!(name in environment)) Reflect.deleteProperty(process.env, name);
  applySettings(environment);
});
