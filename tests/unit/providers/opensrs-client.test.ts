import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { UnreadableError } from "@/lib/providers/errors";
import { opensrs } from "@/lib/providers/opensrs";
import { signatureOf } from "@/lib/providers/opensrs/transport";
import type { QueuePage } from "@/lib/providers/types";
import { startOpensrs, type OpensrsStandIn } from "@/lib/server/sandbox/opensrs";
import { replyEnvelope } from "@/lib/server/sandbox/opensrs/wire";
import { serve } from "@/lib/server/sandbox/server";

let standIn: OpensrsStandIn;
beforeEach(async () => {
  standIn = await startOpensrs();
});
afterEach(() => standIn.close());

const settings = (changes = {}) => opensrs.config.parse({ ...standIn.config, ...changes });
const client = (changes = {}) => opensrs.connect!(settings(changes))!;

async function collect<Page>(pages: AsyncIterable<Page>) {
  const all: Page[] = [];
  for await (const page of pages) all.push(page);
  return all;
}

async function head(): Promise<QueuePage> {
  return (await collect(client().queue!.waiting()))[0]!;
}

async function fill(count: number) {
  for (let n = 0; n < count; n++) await standIn.tell("renewed", { domain: `d${n}.example` });
}

describe("signing", () => {
  it.each([
    ["<a/>", "c9e40dcb4ff46e45f59df5c926853c3d"],
    ["<a>é</a>", "3a722818440b9353d7ab35609bffcd97"],
  ])("gives the known signature of %s", (body, signature) => {
    expect(signatureOf(Buffer.from(body), "example-key")).toBe(signature);
  });

  it("signs and measures the bytes that it sends", async () => {
    await standIn.emit({ event_id: "é&<" });
    expect(await client().queue!.ack("é&<")).toBe("done");
  });
});

describe("the settings", () => {
  it("are trimmed, and a check takes nothing off the queue", async () => {
    await fill(3);
    const { message } = await client({ apiKey: ` ${standIn.config.apiKey}\n` }).check();
    expect(message).toContain("3 events are waiting");
    expect(standIn.waiting()).toHaveLength(3);
  });

  it("need credentials unless polling is off", () => {
    expect(opensrs.config.safeParse({}).error?.issues.map(({ path }) => path)).toEqual([["username"], ["apiKey"]]);
    expect(opensrs.connect!(opensrs.config.parse({ useApi: false }))).toBeNull();
  });

  it("point to the panel when the queue looks empty", async () => {
    await fill(1);
    standIn.faults.set("delivery_off");
    expect((await client().check()).message).toContain("Event Notifications");
  });
});

describe("a failed call", () => {
  const everyCause = /API key.*live and test.*allow-list.*55443/;

  it.each([{ apiKey: "wrong" }, { username: "someone_else" }])("names every likely cause for %j", async (changes) => {
    await expect(client(changes).check()).rejects.toMatchObject({
      failure: "credentials",
      message: expect.stringMatching(everyCause),
    });
  });

  it.each([
    ["bad_credentials", "credentials", everyCause],
    ["reseller_refused", "credentials", everyCause],
    ["blocked_ip_401", "credentials", everyCause],
    ["blocked_ip_400", "credentials", /refused this server's IP/],
    ["blocked_ip_555", "credentials", /refused this server's IP/],
    ["blocked_ip_text", "credentials", /refused this server's IP/],
    ["blocked_ip_silent", "unavailable", /nothing.*allow-list/],
    ["too_fast", "rate_limit", /slow down/],
    ["too_many_connections", "rate_limit", /slow down/],
    ["rate_limit", "rate_limit", /slow down/],
    ["connection_used_up", "unavailable", /code 350/],
    ["internal_error", "unavailable", /code 404/],
    ["registry_timeout", "unavailable", /code 705/],
    ["html", "unavailable", /web page \(HTTP 200/],
    ["html_502", "unavailable", /web page \(HTTP 502/],
    ["server_error", "unavailable", /HTTP 500/],
    ["cut_short", "unavailable", /before its reply was complete/],
    ["endless", "unavailable", /larger than/],
  ] as const)("reports %s as %s, and loses nothing", async (fault, failure, message) => {
    await fill(2);
    const queue = client().queue!;
    standIn.faults.set(fault, 1);
    await expect(collect(queue.waiting())).rejects.toMatchObject({ failure, message: expect.stringMatching(message) });
    expect((await collect(queue.waiting()))[0]!.items).toHaveLength(2);
  });

  it("names the port when nothing answers", async () => {
    const gone = await serve(() => ({ status: 200 }));
    await gone.close();
    await expect(client({ baseUrl: gone.url }).check()).rejects.toThrow(/refused the connection.*port 55443/);
  });
});

describe("the queue", () => {
  it("shows the oldest 100 in order, again and again, and how many wait in all", async () => {
    await fill(130);
    for (const { items, total } of [await head(), await head()]) {
      expect(items.map(({ id }) => id)).toEqual(standIn.waiting().slice(0, 100));
      expect(total).toBe(130);
    }
  });

  it.each([undefined, "empty_absent", "empty_item", "strict_limit"] as const)(
    "is read as empty (%s)",
    async (fault) => {
      if (fault) standIn.faults.set(fault);
      expect(await head()).toEqual({ items: [], total: 0 });
    },
  );

  it.each([
    ["no type", { event_id: "bad" }],
    ["broken XML", '<dt_assoc><item key="event_id">bad</item><item key="event"></dt_assoc>'],
  ])("drains 200 events when number 143 has %s", async (_, malformed) => {
    await fill(142);
    await standIn.emit(malformed);
    await fill(57);
    const queue = client().queue!;
    const keys = new Set<string>();
    const unreadable: unknown[] = [];
    for (let page = await head(); page.total > 0; page = await head())
      for (const { id, body } of page.items) {
        try {
          keys.add(opensrs.normalise(opensrs.read(body)[0]).dedupeKey);
        } catch (error) {
          unreadable.push([id, error]);
        }
        await queue.ack(id!);
      }
    expect(keys.size).toBe(199);
    expect(unreadable).toEqual([["bad", expect.any(UnreadableError)]]);
  });

  it("hands over an item that has no id beside the others", async () => {
    await standIn.emit("just text");
    await fill(1);
    expect((await head()).items.map(({ id }) => id)).toEqual([null, ...standIn.waiting()]);
  });

  it.each([
    [undefined, "unknown"],
    ["ack_unknown_465", "unknown"],
    ["ack_fails", "unknown"],
    ["ack_unknown_succeeds", "done"],
  ] as const)("settles an ACK repeated after a lost reply (%s)", async (fault, result) => {
    await fill(2);
    const [id] = standIn.waiting();
    standIn.faults.set("cut_short", 1);
    await expect(client().queue!.ack(id!)).rejects.toMatchObject({ failure: "unavailable" });
    if (fault) standIn.faults.set(fault);
    expect(await client().queue!.ack(id!)).toBe(result);
  });

  it("fails an ACK whose event is still there", async () => {
    await fill(1);
    standIn.faults.set("ack_fails");
    await expect(client().queue!.ack(standIn.waiting()[0]!)).rejects.toThrow(/code 400/);
  });

  it("sends one command at a time, each on a connection of its own", async () => {
    let open = 0;
    const overlaps: number[] = [];
    const slow = await serve(async () => {
      overlaps.push(open++);
      await new Promise((resolve) => setTimeout(resolve, 10));
      open--;
      return { status: 200, body: replyEnvelope({ is_success: 1 }) };
    });
    const queue = client({ baseUrl: slow.url }).queue!;
    await Promise.all(["a", "b", "c"].map((id) => queue.ack(id)));
    await slow.close();
    expect(overlaps).toEqual([0, 0, 0]);
    expect(slow.requests.map(({ headers }) => headers.connection)).toEqual(["close", "close", "close"]);
  });
});

describe("the domain list", () => {
  beforeEach(async () => {
    await fill(95);
    standIn.faults.set("small_pages");
  });

  it("is read to its last page", async () => {
    Object.assign(standIn.portfolio.get("d7.example")!, { expiresOn: "2035-03-01", autoRenew: false });
    const pages = await collect(client().listDomains!());
    expect(pages.map(({ domains }) => domains.length)).toEqual([40, 40, 15]);
    expect(pages[2]!.domains.at(-1)).toEqual({
      name: "d7.example",
      facts: { expiresOn: "2035-03-01", autoRenew: false },
    });
  });

  it.each(["list_fails_midway", "list_ends_early"] as const)("fails as a whole with %s", async (fault) => {
    standIn.faults.set(fault);
    await expect(collect(client().listDomains!())).rejects.toMatchObject({ failure: "unavailable" });
  });

  it("fails when a domain leaves between two pages", async () => {
    const pages = client().listDomains!()[Symbol.asyncIterator]();
    await pages.next();
    standIn.portfolio.delete("d0.example");
    await expect(pages.next()).rejects.toThrow(/changed while/);
  });
});

describe("a webhook", () => {
  it("is accepted only with its own body and secret, and is signed again the same way", async () => {
    const receiver = await serve(() => ({ status: 200 }));
    standIn.setWebhookUrl(receiver.url);
    await standIn.post(standIn.payloadFor("DOMAIN.CREATED", { domain: "bücher.example" }));
    await receiver.close();
    const { body, headers } = receiver.requests[0]!;
    const request = { body, headers: headers as Record<string, string>, receivedAt: new Date() };
    const { verify, sign } = opensrs.webhook!;

    expect(verify(request, settings()).ok).toBe(true);
    expect(verify({ ...request, body: Buffer.from(`${body} `) }, settings()).ok).toBe(false);
    expect(verify({ ...request, headers: {} }, settings()).ok).toBe(false);
    expect(verify(request, settings({ webhookSecret: "another" })).ok).toBe(false);
    expect(verify(request, settings({ webhookSecret: "" })).ok).toBe(false);
    expect(headers).toMatchObject({ ...sign(body, settings(), new Date()), "created-at": expect.any(String) });
  });
});
