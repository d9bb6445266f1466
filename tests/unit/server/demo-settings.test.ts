import { expect, test } from "vitest";
import { parseSettings } from "@/lib/infra/runtime/settings";
import { demoSettings } from "@/lib/server/commands/demo";

test("the demo takes an installation's port, but not its database, mail server or proxy", () => {
  const installation = {
    PORT: "4000",
    DATABASE_URL: "postgresql://db.example/herald",
    SMTP_URL: "smtp://mail.example",
    SMTP_TENANT_ID: "tenant",
    SMTP_CLIENT_ID: "client",
    SMTP_CLIENT_SECRET: "secret",
    https_proxy: "http://proxy.example:3128",
  };
  expect(parseSettings({ ...installation, ...demoSettings("demo") })).toMatchObject({
    port: 4000,
    dataDir: "demo",
    databaseUrl: undefined,
    smtpUrl: undefined,
    smtpOauth: undefined,
    httpsProxy: undefined,
  });
});
