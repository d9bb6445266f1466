import { defineConfig } from "vitest/config";

const resolve = { alias: { "@": import.meta.dirname } };
const env = {
  SECRET_KEY: "a-key-for-tests-that-protects-nothing",
  ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8",
  LOOPBACK_ONLY: "true",
  LOG_LEVEL: process.env.LOG_LEVEL ?? "silent",
};

export default defineConfig({
  test: {
    projects: [
      { resolve, test: { name: "unit", env, include: ["tests/unit/**/*.test.ts"], testTimeout: 60_000 } },
      {
        resolve,
        test: {
          name: "integration",
          env,
          include: ["tests/integration/**/*.test.ts"],
          globalSetup: "tests/support/postgres.ts",
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000, interval: 50 } },
        },
      },
    ],
  },
});
