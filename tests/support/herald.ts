import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, expect, inject, onTestFinished, TestRunner } from "vitest";
import { issueApiKey } from "@/lib/auth/api-keys/api-keys";
import { SESSION_MS, sessionCookieName, sessionCookieValue } from "@/lib/auth/sessions/cookie";
import type { KeyScope, Role } from "@/lib/shared/model/roles";
import { startWorker, type Worker } from "@/lib/server/worker";
import type { ProviderId } from "@/lib/shared/model/providers";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { closeDatabase, db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { applySettings } from "@/lib/infra/runtime/settings";
import { databaseAt, withClient } from "@/lib/infra/db/connection";
import { fromNow } from "@/lib/shared/text/dates";
import { clientFor } from "./client";
import { serveRoutes } from "./routes";

type StandInOf<Id extends ProviderId> = Awaited<ReturnType<(typeof startStandIn)[Id]>>;

/** Gives a test file its own database, the API on a socket and a worker. Call it once, at the top of the file. */
export function useHerald({ worker: withWorker = true } = {}) {
  let worker: Worker | undefined;
  let server: Awaited<ReturnType<typeof serveRoutes>>;
  const closing: (() => Promise<unknown>)[] = [];

  /** Closes a stand-in or server with the running test or, outside one, with the file. */
  function closeLater(close: () => Promise<unknown>) {
    if (TestRunner.getCurrentTest()) onTestFinished(async () => void (await close()));
    else closing.push(close);
  }

  async function person(workspaceId: string, role: Role) {
    const [userId, sessionId] = [newId("usr"), newId("ses")];
    const email = `${role}-${userId.slice(-8)}@example.com`;
    const sessions = { create: { id: sessionId, expiresAt: fromNow(SESSION_MS) } };
    await db().user.create({ data: { id: userId, email, memberships: { create: { workspaceId, role } }, sessions } });
    const cookie = `${sessionCookieName()}=${await sessionCookieValue(sessionId)}`;
    return { ...clientFor(server.url, { cookie }), userId, sessionId, email };
  }

  /** A new workspace, as its signed-in owner. Tests that each take one cannot disturb each other. */
  async function workspace() {
    const id = newId("wsp");
    await db().workspace.create({ data: { id, name: "Test reseller" } });
    const owner = await person(id, "owner");
    // A connection left polling a closed stand-in could reach whatever takes its port next.
    closeLater(() => db().connection.updateMany({ where: { workspaceId: id }, data: { paused: true } }));
    closeLater(() => db().destination.updateMany({ where: { workspaceId: id }, data: { enabled: false } }));
    return {
      ...owner,
      id,
      as: (role: Role) => person(id, role),
      async key(scope: KeyScope) {
        const { key } = await issueApiKey(
          db(),
          { workspaceId: id, role: "owner", name: owner.email },
          { name: "Test", scope },
        );
        return clientFor(server.url, { authorization: `Bearer ${key}` });
      },
      /** A connection to a stand-in of its own. `config` is laid over the stand-in's. */
      async connect<Id extends ProviderId>(
        provider: Id,
        { config, ...options }: { config?: object; [option: string]: unknown } = {},
      ) {
        const standIn = (await startStandIn[provider]()) as StandInOf<Id>;
        closeLater(() => standIn.close());
        const connection = await owner.post("/connections", {
          provider,
          name: provider,
          config: { ...standIn.config, ...config },
          ...options,
        });
        if (connection.webhookUrl) standIn.setWebhookUrl(connection.webhookUrl);
        const poll = () => owner.post(`/connections/${connection.id}/poll`);
        return { id: connection.id as string, webhookUrl: connection.webhookUrl as string, standIn, poll };
      },
      /** A webhook destination with a receiver of its own. It takes every event unless told otherwise. */
      async webhook(options: object = {}) {
        const receiver = await startReceiver();
        closeLater(() => receiver.close());
        const destination = await owner.post("/destinations", {
          kind: "webhook",
          name: "Receiver",
          config: { url: receiver.url },
          notifyOn: "all",
          ...options,
        });
        return { id: destination.id as string, secret: destination.secret as string, receiver };
      },
      /** Waits until the workspace holds `count` events from providers, and gives them in the order recorded. */
      async events(count: number) {
        const where = { workspaceId: id, source: { in: ["webhook", "poll", "email", "upload"] } };
        await expect.poll(() => db().event.count({ where })).toBe(count);
        return db().event.findMany({ where, orderBy: { position: "asc" } });
      },
      /** Waits until none of its messages is pending. */
      settled: () => expect.poll(() => db().message.count({ where: { workspaceId: id, status: "pending" } })).toBe(0),
    };
  }

  async function stopWorker() {
    await worker?.stop();
    worker = undefined;
  }

  beforeAll(async () => {
    const { adminUrl, template } = inject("postgres");
    const name = `${template}_${randomBytes(4).toString("hex")}`;
    await withClient(adminUrl, (admin) => admin.query(`CREATE DATABASE ${name} TEMPLATE ${template}`));
    server = await serveRoutes();
    applySettings({ DATABASE_URL: databaseAt(adminUrl, name), APP_URL: server.url });
    if (withWorker) worker = startWorker();
  });

  afterAll(async () => {
    for (const close of closing) await close();
    await stopWorker();
    await server.close();
    await closeDatabase();
  });

  return {
    get url() {
      return server.url;
    },
    get nobody() {
      return clientFor(server.url);
    },
    workspace,
    stopWorker,
    startWorker: () => void (worker ??= startWorker()),
  };
}

export type TestWorkspace = Awaited<ReturnType<ReturnType<typeof useHerald>["workspace"]>>;
