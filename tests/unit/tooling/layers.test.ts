import { ESLint } from "eslint";
import { expect, test } from "vitest";

// The project's own configuration, less the rules that need the types of the whole program.
const eslint = new ESLint({
  ruleFilter: ({ ruleId }) => ["herald/layers", "no-restricted-syntax"].includes(ruleId),
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
});

async function refusals(filePath, code) {
  const [result] = await eslint.lintText(code, { filePath });
  return result.messages.map(({ message }) => message);
}

test.each([
  ["lib/core/x.ts", `import { a } from "@/lib/delivery/a";`, /core may not import from lib\/delivery/],
  ["lib/core/state/x.ts", `import { a } from "../../ingest/a";`, /from lib\/ingest/],
  ["lib/core/x.ts", `import { a } from "@/lib/core/../api/a";`, /from lib\/api/],
  ["lib/auth/x.ts", `import type { A } from "@/lib/api/a";`, /from lib\/api/],
  ["lib/auth/x.ts", `type A = import("@/lib/api/a").A;`, /from lib\/api/],
  ["lib/infra/x.ts", `await import("../server/a");`, /from lib\/server/],
  ["lib/infra/x.ts", "await import(`../server/${name}`);", /from lib\/server/],
  ["lib/shared/x.ts", `export * from "@/lib/infra/a";`, /from lib\/infra/],
  ["lib/server/x.ts", `export { A } from "@/components/a";`, /from components/],
  ["components/x.tsx", `import A from "@/app/layout";`, /from app/],
  ["lib/server/x.ts", `import { a } from "@/tests/support/a";`, /its tests/],
  ["lib/providers/a/x.ts", `import { db } from "../../infra/db/database";`, /database/],
  ["lib/providers/x.ts", `import type { Event } from "@/lib/generated/prisma/client";`, /database/],
  ["lib/providers/x.ts", `import pg from "pg";`, /database/],
  ["components/x.tsx", `import { a } from "@/lib/core/a";`, /browser/],
  ["components/x.tsx", `import { type A } from "@/lib/core/a";`, /browser/],
  ["lib/shared/x.ts", `import { hash } from "node:crypto";`, /browser/],
  ["lib/helpers/x.ts", `export const a = 1;`, /one of the layers/],
  ["lib/auth/x.ts", `tx.query("SELECT 1");`, /sql\.ts/],
  ["lib/auth/x.ts", "tx.$executeRaw`\n  DELETE FROM a WHERE id = ${id}`;", /sql\.ts/],
])("%s may not say %s", async (file, code, message) => {
  expect(await refusals(file, code)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["lib/delivery/x.ts", `import { a } from "@/lib/core/a"; import { b } from "./b";`],
  ["lib/providers/x.ts", `import { send } from "@/lib/infra/net/http";`],
  ["components/x.tsx", `import { api } from "@/lib/api/client"; import { a } from "@/lib/shared/a";`],
  ["components/x.tsx", `import type { A } from "@/lib/core/a";`],
  ["lib/auth/x.sql.ts", `tx.query("SELECT 1");`],
  ["lib/api/x.ts", `call("DELETE", "Select a domain");`],
  ["app/page.tsx", `import { a } from "@/lib/core/a"; import { B } from "@/components/b";`],
])("%s may say %s", async (file, code) => {
  expect(await refusals(file, code)).toEqual([]);
});
