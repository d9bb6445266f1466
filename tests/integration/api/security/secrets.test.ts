import { randomBytes } from "node:crypto";
import pino from "pino";
import { expect, onTestFinished, test } from "vitest";
import { ENDPOINTS } from "@/lib/api/openapi/document";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { providers } from "@/lib/providers/registry";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { jsonReply, serve } from "@/lib/server/sandbox/server";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { raise } from "../../../support/deliveries";
import type { Client } from "../../../support/client";
import { useHerald, type TestWorkspace } from "../../../support/herald";
import { startImap } from "../../../support/imap";
import { PASSWORD, settingsForTest, tokenIn } from "../../auth/support";
import { sampleFor, send } from "./fixtures";
import { allRows, DOMAIN, seedWorkspace } from "./world";

const herald = useHerald();

/** What each secret is, by its value. */
const secrets = new Map<string, string>();
/** Secrets that admins may read back, since they have to paste them elsewhere or edit them. */
const forAdmins = new Set<string>();
const seen: { place: string; text: string; byAdmin?: boolean }[] = [];

function keep(what: string, value: string) {
  expect(value?.length, what).toBeGreaterThanOrEqual(8);
  secrets.set(value, what);
  return value;
}

const marker = (what: string) => keep(what, `mk${randomBytes(10).toString("hex")}`);

/** Notes the reply, whatever its status. */
async function ask(client: Client, method: string, path: string, body?: unknown) {
  const reply = await client.call(method, path, body);
  seen.push({ place: `${method} ${path}`, text: reply.text, byAdmin: true });
  return reply;
}

function captureLog() {
  const stream = Reflect.get(log, pino.symbols.streamSym);
  const { level } = log;
  Reflect.set(log, pino.symbols.streamSym, { write: (text: string) => seen.push({ place: "the log", text }) });
  log.level = "debug";
  onTestFinished(() => void Object.assign(log, { [pino.symbols.streamSym]: stream, level }));
}

/** The worst server to talk to: it refuses every request, and quotes all of it. */
async function startEcho() {
  const echo = await serve(({ url, headers, body }) => {
    const message = [headers.authorization, headers["x-api-key"], url.pathname + url.search, body].join(" ");
    return jsonReply(400, { message, detail: message, desc: message, code: 1 });
  });
  onTestFinished(() => echo.close());
  return echo;
}

async function plantInConnections(ws: TestWorkspace, echoUrl: string) {
  for (const { id: provider, fields } of Object.values(providers)) {
    const secret = fields.filter((field) => field.secret).map(({ name }) => name);
    const working = await ws.connect(provider);
    for (const name of secret.filter((known) => known in working.standIn.config))
      keep(`${provider}'s ${name}`, working.standIn.config[name]!);
    if (working.webhookUrl) forAdmins.add(keep(`${provider}'s URL`, working.webhookUrl.split("/").at(-1)!));
    const nested = { password: marker(`a password from ${provider}`), auth_code: marker(`a code from ${provider}`) };
    await working.standIn.emit({
      ...working.standIn.payloadFor(working.standIn.types[0]!, { domain: DOMAIN }),
      nested,
    });
    await ask(ws, "POST", `/connections/${working.id}/poll`);
    const cut = `{"apiKey": "${marker("a secret in a body that is cut short")}", "da`;
    await ask(ws, "POST", `/connections/${working.id}/uploads`, cut);
    if (working.webhookUrl) {
      const authorization = `Bearer ${marker("a wrong webhook key")}`;
      await herald.nobody.call("POST", new URL(working.webhookUrl).pathname, cut, { authorization });
    }

    const markers = Object.fromEntries(secret.map((name) => [name, marker(`a refused ${provider} ${name}`)]));
    const config = { ...working.standIn.config, clientId: "client", ...markers, baseUrl: echoUrl };
    await ask(ws, "POST", "/connections/test", { provider, config });
    const twoLines = Object.fromEntries(secret.map((name) => [name, `${markers[name]}\nmore`]));
    const invalid = await ask(ws, "POST", "/connections", { provider, name: "Invalid", config: twoLines });
    expect(invalid.status).toBe(422);
    const { body, status } = await ask(ws, "POST", "/connections", { provider, name: "Refused", config });
    expect(status).toBe(201);
    for (const action of ["test", "poll", "sync"]) await ask(ws, "POST", `/connections/${body.id}/${action}`);
    await ask(ws, "PUT", `/connections/${body.id}/webhook`, { enabled: true });

    if (provider === "coldmail") {
      const created = working.standIn.payloadFor("mailbox.created", { domain: DOMAIN });
      for (const name of ["password", "appPassword", "authenticatorSecret"])
        keep(`a mailbox's ${name}`, (created.data as Record<string, string>)[name]!);
      await working.standIn.emit(created);
    }
    if (provider === "opensrs") {
      const imap = await startImap();
      const [path, password] = [`/connections/${working.id}/mailbox`, marker("the IMAP password")];
      expect((await ask(ws, "PUT", path, { ...imap.settings, password })).status).toBe(422);
      imap.account.password = password;
      expect((await ask(ws, "PUT", path, { ...imap.settings, password })).status).toBe(200);
    }
  }
}

async function plantInDestinations(ws: TestWorkspace, echoUrl: string) {
  const login = { username: "herald", password: marker("the SMTP password") };
  const mail = await startMailServer({ login });
  onTestFinished(() => mail.close());
  const server = { host: "127.0.0.1", port: mail.port, security: "none", from: "herald@example.com", ...login };
  for (const password of [marker("a wrong SMTP password"), login.password]) {
    await ask(ws, "PUT", "/mail-server", { ...server, password });
    await ask(ws, "POST", "/mail-server/test", { to: ["team@example.com"] });
  }
  settingsForTest({ SMTP_URL: `smtp://herald:${marker("SMTP_URL's password")}@127.0.0.1:${mail.port}` });
  for (const { id: kind, fields } of Object.values(destinationKinds)) {
    const token = marker(`a token in the URL of a ${kind} destination`);
    const secretUrl = fields.some(({ name, secret }) => name === "url" && secret);
    if (!secretUrl) forAdmins.add(token);
    const values: Record<string, unknown> = {
      url: secretUrl ? `${echoUrl}/${token}` : `${echoUrl}/hook/${token}?token=${token}`,
      headers: { authorization: `Bearer ${marker(`a ${kind} header`)}` },
      token: marker(`a ${kind} token`),
      to: ["team@example.com"],
      botToken: `123:${marker(`a ${kind} bot token`)}`,
      chatId: "-100",
      baseUrl: echoUrl,
    };
    const config = Object.fromEntries(fields.map(({ name }) => [name, values[name]]));
    const created = await ws.post("/destinations", { kind, name: kind, config, notifyOn: "all" });
    if (created.secret) keep("a signing secret", created.secret.replace("whsec_", ""));
    await ask(ws, "POST", `/destinations/${created.id}/test`);
  }
  return mail;
}

/** The secrets that a reply may hold once, and nothing ever again. */
const SHOWN_ONCE: Record<string, (body: Record<string, never>) => string[]> = {
  createApiKey: ({ key }) => [key!],
  createDestination: ({ secret }) => [secret!],
  rotateDestinationSecret: ({ secret }) => [secret!],
  rotateConnectionSecrets: (body) => Object.values(body.secrets!),
  invite: ({ url }) => [tokenIn(url)],
  issueCalendarFeed: ({ url }) => [/calendar\/([\w-]+)/.exec(url!)![1]!],
  beginTotp: ({ secret }) => [secret!],
  confirmTotp: ({ recoveryCodes }) => recoveryCodes!,
  renewRecoveryCodes: ({ recoveryCodes }) => recoveryCodes!,
};

/** Every list and export, and every single thing that the lists name. */
async function readEverything(client: Client, byAdmin: boolean) {
  const reads = Object.values(ENDPOINTS).filter(({ method, path }) => method === "GET" && !path.endsWith("/live"));
  const read = async (path: string) => {
    const reply = await client.call("GET", path);
    seen.push({ place: `GET ${path}`, text: reply.text, byAdmin });
    return reply.body;
  };
  for (const { path } of reads.filter((endpoint) => !endpoint.path.includes("{"))) {
    if (path.endsWith("/export")) await read(`${path}?format=json`);
    const items = (await read(`${path}?limit=500&payload=true`))?.data ?? [];
    for (const detail of reads.filter((endpoint) => endpoint.path.startsWith(`${path}/{`)))
      for (const item of items) await read(detail.path.replace(/\{(\w+)\}/, (_, name) => item[name]));
  }
}

/** As text, in a `bytea` column, and in Base64 at each of its three alignments. */
function formsOf(secret: string) {
  const bytes = Buffer.from(secret);
  return [secret, bytes.toString("hex"), ...[0, 1, 2].map((at) => bytes.subarray(at).toString("base64").slice(0, -4))];
}

function placesOf(secret: string) {
  const forms = formsOf(secret);
  const found = seen.filter(
    ({ text, byAdmin }) => !(byAdmin && forAdmins.has(secret)) && forms.some((form) => text.includes(form)),
  );
  return [...new Set(found.map(({ place }) => place.replace(/_[0-9a-f]{32}/g, "")))];
}

test("no secret is in a reply, an export, a mail, the log or a database column", { timeout: 300_000 }, async () => {
  captureLog();
  keep("SECRET_KEY", settings().secretKey!);
  keep("a person's password", PASSWORD);
  const ws = await herald.workspace();
  const echo = await startEcho();
  const mail = await plantInDestinations(ws, echo.url);
  await plantInConnections(ws, echo.url);
  await raise(ws);
  await ws.settled();
  const polled = { workspaceId: ws.id, provider: { in: ["opensrs", "opusdns"] }, lastSuccessAt: null, lastError: null };
  await expect.poll(() => db().connection.count({ where: polled })).toBe(0);
  await expect.poll(() => db().domainSync.count({ where: { lastSuccessAt: null, lastError: null } })).toBe(0);
  const untried = { workspaceId: ws.id, kind: { not: "email" }, deliveries: { none: { attemptCount: { gt: 0 } } } };
  await expect.poll(() => db().destination.count({ where: untried })).toBe(0);
  const home = await seedWorkspace(herald, ws);
  const rows = new Set<string>();
  const snapshot = async () => {
    for (const row of await allRows()) rows.add(row);
  };

  const key = await ws.key("read");
  keep("an API key", key.headers.authorization!.slice("Bearer ".length));
  keep("a session's cookie", ws.headers.cookie!.split("=")[1]!);
  await readEverything(ws, true);
  await readEverything(key, false);
  await snapshot();

  for (const [name, endpoint] of Object.entries(ENDPOINTS)) {
    const me = await ws.as("owner");
    const reply = await send(herald.url, me, endpoint, await sampleFor(name, { ...home, own: ws, me, insider: me }));
    const once = SHOWN_ONCE[name]?.(reply.body).map((value) => keep(`what ${name} gave`, value)) ?? [];
    seen.push({
      place: name,
      text: once.reduce((text, value) => text.replaceAll(value, ""), reply.text),
      byAdmin: true,
    });
    if (once.length > 0) await snapshot();
  }

  // The database's own complaint quotes the row that it refused.
  await db().$executeRaw`ALTER TABLE "Connection" ADD CHECK (name <> 'Unstorable')`;
  const unstorable = {
    provider: "coldmail",
    name: "Unstorable",
    config: { apiKey: marker("a key that was not stored") },
  };
  expect((await ask(ws, "POST", "/connections", unstorable)).status).toBe(500);
  for (const path of ["/audit/export", "/api-keys", "/invitations", "/calendar"]) await ask(ws, "GET", path);
  await snapshot();
  for (const text of rows) seen.push({ place: `the table ${text.split(" ")[0]}`, text });
  for (const { text, html } of mail.messages) seen.push({ place: "a mail", text: `${text}${html}` });

  // The search does find what is not secret, in each kind of place.
  expect(placesOf(DOMAIN)).toEqual(
    expect.arrayContaining(["GET /api/v1/events/export?format=json", "the table Event"]),
  );
  expect(placesOf("A request failed")).toEqual(["the log"]);
  expect(placesOf("Herald")).toContain("a mail");
  const leaks = [...secrets].flatMap(([value, what]) => placesOf(value).map((place) => `${what} is in ${place}`));
  expect(leaks).toEqual([]);
});
