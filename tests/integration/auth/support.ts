import { beforeEach, onTestFinished } from "vitest";
import { hashPassword } from "@/lib/auth/account/password-hash";
import { startMailServer, type ReceivedMail } from "@/lib/server/sandbox/mail-server";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { clientFor, type Client } from "../../support/client";
import { useHerald } from "../../support/herald";
import { codeFor } from "../../support/totp";

export const PASSWORD = "correct horse battery";

/** A browser without pages: it keeps cookies, and signs in as the sign-in page does. */
function browserAt(url: string, headers: Record<string, string> = {}) {
  const jar = new Map<string, string>();
  const client = clientFor(url, headers);

  async function visit(address: string | URL, init: RequestInit = {}) {
    const reply = await fetch(new URL(address, url), { ...init, headers, redirect: "manual" });
    for (const cookie of reply.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie)!;
      jar.set(name!, value!);
    }
    headers.cookie = [...jar].map((pair) => pair.join("=")).join("; ");
    return reply;
  }

  /** Where next-auth says to go next. */
  async function submit(action: string, fields: Record<string, string> = {}) {
    const { csrfToken } = await (await visit("/api/auth/csrf")).json();
    const body = new URLSearchParams({ csrfToken, json: "true", ...fields });
    return new URL((await (await visit(`/api/auth/${action}`, { method: "POST", body })).json()).url);
  }

  /** The refusal, or null. */
  const present = async (fields: Record<string, string>) =>
    (await submit("callback/credentials", fields)).searchParams.get("error");
  const signIn = (email: string, password = PASSWORD, code = "") => present({ email, password, code });

  return { ...client, visit, submit, present, signIn };
}

export function usePeople() {
  const herald = useHerald({ worker: false });
  // Every test's requests come from one address.
  beforeEach(() =>
    db()
      .rateLimit.deleteMany()
      .then(() => undefined),
  );
  return Object.assign(herald, { browser: (headers?: Record<string, string>) => browserAt(herald.url, headers) });
}

export async function withPassword<Person extends { userId: string }>(person: Person) {
  await db().user.update({ where: { id: person.userId }, data: { passwordHash: await hashPassword(PASSWORD) } });
  return person;
}

export async function turnOnTotp(person: Client) {
  const { secret } = await person.post("/me/totp", { currentPassword: PASSWORD });
  const used = codeFor(secret);
  const { recoveryCodes } = await person.post("/me/totp/confirm", { code: used });
  return { secret, used, recoveryCodes };
}

export function settingsForTest(values: Record<string, string>) {
  const before = Object.fromEntries(Object.keys(values).map((name) => [name, process.env[name] ?? ""]));
  applySettings(values);
  onTestFinished(() => applySettings(before));
}

/** The installation's mail server or, given who saves it, their workspace's. */
export async function mailServer(savedBy?: Client) {
  const server = await startMailServer();
  onTestFinished(() => server.close());
  const own = { host: "127.0.0.1", port: server.port, security: "none", from: "herald@example.com" };
  if (savedBy) await savedBy.put("/mail-server", own);
  else settingsForTest({ SMTP_URL: server.url });
  return server;
}

export const tokenIn = (link: string | ReceivedMail | undefined) =>
  /token=([\w-]+)/.exec(typeof link === "string" ? link : link!.text!)![1]!;

export const statusOf = async (client: Client, path = "/me") => (await client.call("GET", path)).status;

export async function auditOf(workspaceId: string, action: string) {
  const entries = await db().auditEntry.findMany({
    where: { workspaceId, action: { startsWith: action } },
    orderBy: { id: "asc" },
  });
  return entries.map(({ summary }) => summary);
}
