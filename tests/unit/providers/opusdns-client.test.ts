import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { opusdns } from "@/lib/providers/opusdns";
import { startOpusdns, type OpusdnsStandIn } from "@/lib/server/sandbox/opusdns";
import { jsonReply, serve, type SandboxReply } from "@/lib/server/sandbox/server";

let standIn: OpusdnsStandIn;
beforeEach(async () => void (standIn = await startOpusdns()));
afterEach(async () => {
  vi.useRealTimers();
  await standIn.close();
});

const connect = (config: object = standIn.config) => opusdns.connect!(opusdns.config.parse(config))!;
const signIns = () => standIn.requests.filter(({ url }) => url.pathname === "/v1/auth/token").length;

async function all<Page>(pages: AsyncIterable<Page>) {
  const list: Page[] = [];
  for await (const page of pages) list.push(page);
  return list;
}

async function register(count: number) {
  for (let n = 0; n < count; n++)
    await standIn.tell("registered", {
      domain: `d${n}.example`,
      at: new Date(1.7e12 + n * 1000),
      expiresOn: "2099-03-01",
    });
  return standIn.waiting();
}

async function answeredWith(reply: SandboxReply) {
  const server = await serve(() => reply);
  await standIn.close();
  standIn.close = server.close;
  return connect({ apiKey: "opk_secret", baseUrl: server.url });
}

describe("the queue", () => {
  test("gives every page oldest first, and drains when acknowledged afterwards", async () => {
    const ids = await register(260);
    const queue = connect().queue!;
    const pages = await all(queue.waiting());
    expect(pages.map(({ items, total }) => [items.length, total])).toEqual([
      [250, 260],
      [10, 260],
    ]);
    expect(pages.flatMap(({ items }) => items.map(({ id }) => id))).toEqual(ids);
    for (const id of ids) expect(await queue.ack(id)).toBe("done");
    expect(await all(queue.waiting())).toEqual([{ items: [], total: 0 }]);
  });

  test("finds what another program acknowledged, newest first", async () => {
    const ids = await register(5);
    standIn.acknowledgeElsewhere(ids.slice(0, 3));
    standIn.faults.set("small_pages");
    const pages = await all(connect().queue!.acknowledged!());
    expect(pages.flatMap(({ items }) => items.map(({ id }) => id))).toEqual(ids.slice(0, 3).reverse());
  });

  test("hands over a malformed event with its id, beside the others", async () => {
    await register(2);
    await standIn.emit("{broken");
    const [page] = await all(connect().queue!.waiting());
    expect(page!.items.map(({ id }) => id)).toEqual(standIn.waiting());
    expect(() => opusdns.read(page!.items[2]!.body).map((one) => opusdns.normalise(one))).toThrow(/not an OpusDNS/);
  });

  test.each(["event_01jbq7m2x4e8r9t0v1w2x3y4z5", "a/b?c"])("has nothing to retry for the unknown id %s", async (id) => {
    expect(await connect().queue!.ack(id)).toBe("unknown");
  });

  test.each([
    ["html", /web page/],
    ["error_200", /HTTP 500/],
    ["ack_fails", /HTTP 503/],
    ["viewer", /events:manage/],
    ["cut_short", /closed the connection/],
  ] as const)("an acknowledgement that meets %s fails, and can be repeated", async (fault, message) => {
    const [id] = await register(1);
    const queue = connect().queue!;
    standIn.faults.set(fault, 1);
    await expect(queue.ack(id!)).rejects.toThrow(message);
    expect(await queue.ack(id!)).toBe("done");
    expect(standIn.waiting()).toEqual([]);
  });

  test("a gateway's 404 page does not pass for an unknown id", async () => {
    const client = await answeredWith({ status: 404, body: "<html>Not here</html>" });
    await expect(client.queue!.ack("event_1")).rejects.toMatchObject({ failure: "unavailable" });
  });
});

test.each([
  ["html", "unavailable", /web page \(HTTP 200\)/],
  ["html_502", "unavailable", /web page \(HTTP 502\)/],
  ["error_200", "unavailable", /reported an error/],
  ["server_error", "unavailable", /HTTP 500/],
  ["cut_short", "unavailable", /closed the connection/],
  ["endless", "unavailable", /larger than/],
  ["rate_limit", "rate_limit", /slow down/],
  ["bad_credentials", "credentials", /refused the API key.*expired/],
  ["blocked_ip", "credentials", /:read permission.*IP restrictions/],
] as const)("%s fails a check, a poll and a sync as %s, and loses nothing", async (fault, failure, message) => {
  const ids = await register(2);
  const client = connect();
  standIn.faults.set(fault, 3);
  const error = {
    failure,
    message: expect.stringMatching(message),
    ...(fault === "rate_limit" && { retryAfterMs: 2000 }),
  };
  await expect(client.check()).rejects.toMatchObject(error);
  await expect(all(client.queue!.waiting())).rejects.toMatchObject(error);
  await expect(all(client.listDomains!())).rejects.toMatchObject(error);
  expect((await all(client.queue!.waiting()))[0]!.items.map(({ id }) => id)).toEqual(ids);
});

test("an error that quotes the key does not pass it on", async () => {
  const client = await answeredWith(jsonReply(400, { detail: "Bad header opk_secret" }));
  await expect(client.check()).rejects.toThrow("(HTTP 400): Bad header [hidden].");
});

describe("OAuth", () => {
  test("shares one token between calls, and renews it before it ends", async () => {
    const client = connect(standIn.oauthConfig);
    await Promise.all([client.check(), client.check()]);
    expect(signIns()).toBe(1);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_570_000 });
    await client.check();
    expect(signIns()).toBe(2);
  });

  test("replaces a token that ended early", async () => {
    const client = connect(standIn.oauthConfig);
    await client.check();
    standIn.faults.set("expired_token", 1);
    await expect(client.check()).resolves.toHaveProperty("message");
    expect(signIns()).toBe(2);
  });

  test("tries a wrong secret once", async () => {
    await expect(connect({ ...standIn.oauthConfig, clientSecret: "wrong" }).check()).rejects.toThrow(
      /client ID and secret/,
    );
    expect(standIn.requests).toHaveLength(1);
  });
});

test("a check says what waits and what the role cannot do", async () => {
  await register(2);
  expect((await connect().check()).message).toMatch(
    /^Connected as Sandbox key, with 2 events waiting\. The credential expires/,
  );
  standIn.faults.set("viewer");
  standIn.faults.set("no_domain_access");
  expect((await connect().check()).message).toMatch(/domains:read.*events:manage/);
});

describe("domains", () => {
  test("an id resolves to its name until the domain has gone", async () => {
    await register(1);
    standIn.faults.set("ids_for_names");
    const { domainRef } = opusdns.normalise(standIn.payloadFor("RENEWAL.SUCCESS", { domain: "d0.example" }));
    expect(await connect().lookUpDomain!(domainRef!)).toBe("d0.example");
    standIn.portfolio.clear();
    expect(await connect().lookUpDomain!(domainRef!)).toBeNull();
  });

  test("the list is read whole, without auth codes", async () => {
    await register(5);
    standIn.faults.set("small_pages");
    const domains = (await all(connect().listDomains!())).flatMap((page) => page.domains);
    expect(domains.map(({ name }) => name)).toEqual([...standIn.portfolio.keys()]);
    expect(domains[0]!.facts).toEqual({
      status: "active",
      expiresOn: "2099-03-01",
      autoRenew: true,
      transferLock: true,
      nameservers: ["ns1.dns.example", "ns2.dns.example"],
      verification: { state: "not_needed" },
    });
    expect(JSON.stringify(domains)).not.toContain("auth");
  });

  test.each([
    [{ expires_on: "2020-01-01T00:00:00Z" }, "expired"],
    [{ expires_on: null, registry_statuses: ["serverHold"] }, "suspended"],
    [{ registry_statuses: ["redemptionPeriod"] }, "deleted"],
    [{ status_tags: [{ tag_type: "OUTBOUND_TRANSFER_PENDING" }] }, "transferring_out"],
    [{ status_tags: [{ tag_type: "INBOUND_TRANSFER_PENDING" }], registry_statuses: ["pendingTransfer"] }, "pending"],
  ])("a domain listed with %j is %s", async (domain, status) => {
    const page = { results: [{ name: "a.example", ...domain }], pagination: { total_items: 1, has_next_page: false } };
    const client = await answeredWith(jsonReply(200, page));
    expect((await all(client.listDomains!()))[0]!.domains[0]!.facts.status).toBe(status);
  });

  test("a half-read list throws", async () => {
    await register(6);
    standIn.faults.set("half_list");
    await expect(all(connect().listDomains!())).rejects.toThrow("only 3 of 6 domains");
  });

  test("a list that shrinks between pages throws, as it has skipped a domain", async () => {
    await register(5);
    standIn.faults.set("small_pages");
    const pages = connect().listDomains!();
    await pages[Symbol.asyncIterator]().next();
    standIn.portfolio.delete("d0.example");
    await expect(all(pages)).rejects.toThrow("only 4 of 5 domains");
  });
});
