import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { withClient } from "@/lib/infra/db/connection";
import { blankDatabase } from "../../support/blank-database";
import { startDatabaseProxy } from "../../support/database-proxy";
import { enter, expectRightTimes, runCommand, testFolder } from "../../support/operator";
import { readTables } from "../../support/tables";
import { selfSigned } from "../../support/tls-proxy";

test("times are right on a server in New York, whatever options the URL has", async () => {
  const { url, client } = await blankDatabase();
  await client.query(`ALTER DATABASE ${client.database} SET TimeZone = 'America/New_York'`);
  await enter(`${url}?options=${encodeURIComponent("-c work_mem=8MB -c DateStyle=German")}`);
  await expectRightTimes();
});

test("a schema in the URL is refused by start and by doctor, unless it is public", async () => {
  const { url } = await blankDatabase();
  await expect(enter(`${url}?schema=herald`)).rejects.toThrow(/^Remove schema= from DATABASE_URL/);
  expect(await runCommand("doctor")).toMatch(/^FAIL +Remove schema=/m);
  expect(await readTables(url)).toEqual({});
  expect(await enter(`${url}?schema=public`)).not.toEqual([]);
});

test("a schema named after the user, and pg_trgm in a schema of its own, make no difference", async () => {
  const { url, client } = await blankDatabase();
  await client.query(
    "CREATE SCHEMA AUTHORIZATION current_user; CREATE SCHEMA extensions; CREATE EXTENSION pg_trgm SCHEMA extensions",
  );
  await enter(url);
  await expectRightTimes();
});

test("a user who may not create tables is given the statements that allow it", async () => {
  const { adminUrl, template } = inject("postgres");
  const user = `${template}_user`;
  await withClient(adminUrl, (admin) => admin.query(`CREATE ROLE ${user} LOGIN PASSWORD 'a-password'`));
  onTestFinished(() => withClient(adminUrl, async (admin) => void (await admin.query(`DROP ROLE ${user}`))));
  const { url, client } = await blankDatabase();
  const own = Object.assign(new URL(url), { username: user, password: "a-password" }).href;

  const { message } = await enter(own).catch((error) => error);
  expect(message).toContain(`GRANT USAGE, CREATE ON SCHEMA public TO ${user};`);
  expect(await runCommand("doctor")).toContain(`FAIL  ${message}`);
  await client.query(message.slice(message.indexOf("GRANT")));
  await enter(own);
  await expectRightTimes();
});

test("a private certificate authority is explained, and works once it is named", async () => {
  const certificate = selfSigned();
  const proxy = await startDatabaseProxy((await blankDatabase()).url, certificate);
  onTestFinished(proxy.close);
  const url = `${proxy.url.replace("127.0.0.1", "localhost")}?sslmode=require`;
  const file = path.join(testFolder(), "ca.pem");

  await expect(enter(url)).rejects.toThrow(/^Download the CA certificate .* sslrootcert=/);
  await expect(enter(`${url}&sslrootcert=${file}`)).rejects.toThrow(/^Check the certificate files/);
  writeFileSync(file, certificate.cert);
  await enter(`${url}&sslrootcert=${file}`);
  await expectRightTimes();
});
