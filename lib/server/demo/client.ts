import { setTimeout as sleep } from "node:timers/promises";
import { urlOf, type Body, type Input, type Reply, type Route } from "@/lib/api/client";
import { MINUTE } from "@/lib/shared/text/dates";

export type Call = <Name extends Route>(route: Name, input?: Input<Name>) => Promise<Reply<Name>>;

/** The public API, as any script would use it. */
export function clientWith(origin: string, headers: Record<string, string> = {}): Call {
  return async <Name extends Route>(route: Name, input: Input<Name> = {}) => {
    const body: Body<Name> | undefined = input.body;
    const reply = await fetch(origin + urlOf(route, input), {
      method: route.slice(0, route.indexOf(" ")),
      headers,
      body: (body as unknown) instanceof Blob ? (body as Blob) : JSON.stringify(body),
    });
    if (!reply.ok) throw new Error(`The call to ${route} gave ${reply.status}: ${await reply.text()}`);
    return (await reply.json()) as Reply<Name>;
  };
}

export async function until(
  what: string,
  done: () => Promise<boolean> | boolean,
  timeoutMs: number = 3 * MINUTE,
): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  while (!(await done())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(100);
  }
}

export function untilMessagesRead(call: Call): Promise<void> {
  return until(
    "the messages to be read",
    async () => (await call("GET /api/v1/messages", { query: { status: "pending", limit: 1 } })).data.length === 0,
  );
}
