import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { cleanUpConnections } from "@/lib/ingest/connections/delete";
import { monitorConnections } from "@/lib/ingest/connections/monitor";
import type { Task } from "@/lib/infra/jobs/task";
import { tasks } from "@/lib/server/tasks";
import { startWorker, type Worker } from "@/lib/server/worker";
import { pollConnections } from "@/lib/ingest/polling/poll";
import type { StandIn } from "@/lib/server/sandbox/types";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { syncDomainLists } from "@/lib/portfolio/sync/task";
import { useHerald, type TestWorkspace } from "../../../support/herald";

export const QUEUED = ["opensrs", "opusdns"] as const;

/** Herald with no task that calls a provider or judges health running by itself, so that a test counts their rounds. */
export function useSteppedHerald() {
  const herald = useHerald({ worker: false });
  const stepped = [pollConnections, monitorConnections, cleanUpConnections, syncDomainLists];
  let worker: Worker;
  beforeAll(() => void (worker = startWorker(tasks.filter((task) => !stepped.includes(task)))));
  afterAll(() => worker.stop());
  return herald;
}

/** One round of a task, as a worker of its own would run it, to the end of all that it starts. */
export async function round(task: Task, stopping = new AbortController().signal) {
  const started: Promise<unknown>[] = [];
  await task.run({ stopping, spawn: (_, work) => void started.push(work()), running: () => false, wake() {} });
  await Promise.all(started);
}

export const pollDue = () => round(pollConnections);
export const review = () => round(monitorConnections);

/** Polls as if the connection's interval or back-off had passed. */
export async function pollOnSchedule({ id }: { id: string }) {
  await db().connection.update({ where: { id }, data: { nextPollAt: new Date() } });
  await pollDue();
}

export async function healthOf(ws: TestWorkspace, { id }: { id: string }) {
  return (await ws.get(`/connections/${id}`)).health;
}

export async function renewals(standIn: StandIn, count: number, at?: Date) {
  const type = { opensrs: "DOMAIN.RENEWED", opusdns: "RENEWAL.SUCCESS" }[standIn.provider as "opensrs"];
  for (let n = 0; n < count; n++) await standIn.emit(standIn.payloadFor(type, { domain: `shop${n}.example`, at }));
}

/** Acknowledges events as a person who then let the time for Undo pass. */
export async function acknowledgeForGood(ws: TestWorkspace, ids: string[]) {
  await ws.post("/events/ack", { ids });
  await db().event.updateMany({ where: { id: { in: ids } }, data: { acknowledgedAt: new Date(Date.now() - 60_000) } });
}

export async function refusal(ws: TestWorkspace, status: number, method: string, path: string, body?: unknown) {
  const reply = await ws.call(method, path, body);
  expect(reply.status, reply.text).toBe(status);
  return reply.body.error;
}

/** Changes a setting for the running test. */
export function withSetting(name: string, value: string) {
  const before = process.env[name] ?? "";
  applySettings({ [name]: value });
  onTestFinished(() => applySettings({ [name]: before }));
}
