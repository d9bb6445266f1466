import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // Loading Herald takes longer than most files' tests, so a worker loads it once and runs file after file.
    // tests/support/reset.ts undoes what a file changed. `vi.mock` cannot be undone: use `vi.spyOn`.
    isolate: false,
    setupFiles: "tests/support/reset.ts",
    experimental: { fsModuleCache: true, fsModuleCachePath: ".cache/vitest" },
    env: {
      SECRET_KEY: "a-key-for-tests-that-protects-nothing",
      ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8",
      LOOPBACK_ONLY: "true",
      LOG_LEVEL: process.env.LOG_LEVEL ?? "silent",
    },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/unit/**/*.test.ts"], testTimeout: 60_000 } },
      {
        extends: true,
        test: {
          name: "integration",
          include: ["tests/integration/**/*.test.ts"],
          globalSetup: "tests/support/postgres.ts",
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 90_000, interval: 50 } },
        },
      },
    ],
  },
});
