import { setTimeout as sleep } from "node:timers/promises";
import { urlOf, type Body, type Input, type Reply, type Route } from "@/lib/api/client";
import { settings } from "@/lib/server/settings";
import { MINUTE } from "@/lib/text/dates";

export type Call = <Name extends Route>(route: Name, input?: Input<Name>) => Promise<Reply<Name>>;

/** This process's own listener, whatever APP_URL says. */
function ownAddress(): string {
  const { host, port } = settings();
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}

/** The demo sets itself up through the public API, as any script would. */
export function clientWith(headers: Record<string, string>): Call {
  return async <Name extends Route>(route: Name, input: Input<Name> = {}) => {
    const body: Body<Name> | undefined = input.body;
    const reply = await fetch(ownAddress() + urlOf(route, input), {
      method: route.slice(0, route.indexOf(" ")),
      headers,
      body: (body as unknown) instanceof Blob ? (body as Blob) : JSON.stringify(body),
    });
    if (!reply.ok) throw new Error(`The demo's call to ${route} gave ${reply.status}: ${await reply.text()}`);
    return (await reply.json()) as Reply<Name>;
  };
}

export async function until(what: string, done: () => Promise<boolean> | boolean): Promise<void> {
  const deadline = Date.now() + 3 * MINUTE;
  while (!(await done())) {
    if (Date.now() > deadline) throw new Error(`The demo gave up waiting for ${what}.`);
    await sleep(100);
  }
}
