import type { Connection } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";

/** One poll of a connection, under its lease. */
export interface PollRun {
  connection: Connection;
  /** Aborted when the worker stops or the lease is lost. */
  ended: AbortSignal;
}

/** Ends a poll that should not go on. It is no failure of the provider's. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

export function pollLeaseName(connectionId: string): string {
  return `poll ${connectionId}`;
}

/** Makes a call to the provider, but does not let one that hangs keep the worker from stopping. */
export function callProvider<Result>({ ended }: PollRun, call: () => Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => reject(new Interrupted());
    if (ended.aborted) return abandon();
    ended.addEventListener("abort", abandon, { once: true });
    call()
      .then(resolve, reject)
      .finally(() => ended.removeEventListener("abort", abandon));
  });
}

/** A long drain must not outlive a pause, a deletion or the settings that it began with. */
export async function requireUnchanged({ connection: { id, config } }: Pick<PollRun, "connection">): Promise<void> {
  if (!(await db().connection.count({ where: { id, config, paused: false, deletedAt: null } })))
    throw new Interrupted();
}

export async function* pagesOf<Page>(run: PollRun, pages: AsyncIterable<Page>): AsyncGenerator<Page> {
  const iterator = pages[Symbol.asyncIterator]();
  for (;;) {
    const next = await callProvider(run, () => iterator.next());
    if (next.done) return;
    await requireUnchanged(run);
    yield next.value;
  }
}
