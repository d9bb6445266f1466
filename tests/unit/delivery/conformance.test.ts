import { describe, expect, it } from "vitest";
import { DESTINATION_KINDS, isReadByPeople, type DestinationKindId } from "@/lib/shared/model/destinations";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { sizeOf } from "@/lib/delivery/channels/fit";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { applySettings, settings } from "@/lib/infra/runtime/settings";
import { anEvent, aNotice, aProblem, useServers } from "./fixtures";

const { servers, send } = useServers();

const FOR_PEOPLE = DESTINATION_KINDS.filter((id) => isReadByPeople(id, {}));
const CHAT = FOR_PEOPLE.filter((id) => id !== "email");
const OVER_HTTP = DESTINATION_KINDS.filter((id) => id !== "email");

const lastBody = () => servers.receiver.requests.at(-1)!.body;
const lastJson = () => JSON.parse(lastBody().toString());
function output(id: DestinationKindId): string {
  if (id === "email") return servers.mail.messages.at(-1)!.text!;
  return id === "telegram" ? lastJson().text : lastBody().toString();
}

const burst = (count: number, changes = {}) =>
  Array.from({ length: count }, (_, n) =>
    anEvent({ id: `evt_${n}`, summary: `shop${n}.example was renewed`, domains: [`shop${n}.example`], ...changes }),
  );

describe.each(DESTINATION_KINDS)("%s", (id) => {
  const kind = destinationKinds[id];

  it("names each required field when it is left out", () => {
    const missing = kind.config.safeParse({}).error?.issues.map(({ path }) => path[0]);
    expect(missing).toEqual(kind.fields.filter(({ required }) => required).map(({ name }) => name));
  });

  it("declares a pace and a size if people read it, and else how many requests run at once", () => {
    if (!isReadByPeople(id, {})) return expect(kind.limits).toEqual({ atOnce: expect.any(Number) });
    expect(kind.limits).toBe(kind.format?.limits);
    const { burst, messages } = kind.format!.limits.pace;
    expect([burst >= 1, burst < messages]).toEqual([true, true]);
  });

  it("reports a refused connection", async () => {
    const gone = await startReceiver();
    await gone.close();
    const port = Number(new URL(gone.url).port);
    const mailServer = async () => ({ host: "127.0.0.1", port, security: "none" as const, from: "h@shop.example" });
    const result = await send(id, aNotice(), { url: `${gone.url}/hook` }, { mailServer });
    expect(result).toMatchObject({ outcome: "failed", error: expect.stringContaining("refused the connection") });
  });

  it("reaches a private address only once it is allowed", async () => {
    applySettings({ ALLOWED_PRIVATE_CIDRS: "" });
    const refused = await send(id).finally(() => applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" }));
    expect(refused).toMatchObject({ outcome: "failed", error: expect.stringContaining("ALLOWED_PRIVATE_CIDRS") });
    expect([...servers.receiver.requests, ...servers.mail.messages]).toEqual([]);
    expect(await send(id)).toMatchObject({ outcome: "succeeded" });
  });
});

describe.each(OVER_HTTP)("%s over HTTP", (id) => {
  it("keeps the request for the log, without its secrets", async () => {
    const url = `${servers.receiver.url}/s3cr3t-path`;
    const { request } = await send(id, aNotice(), { url, headers: { "X-Key": "s3cr3t-key" }, token: "s3cr3t-token" });
    const sent = servers.receiver.requests[0]!;
    expect(request).toMatchObject({ method: "POST", url: `${servers.receiver.url}/[hidden]` });
    expect(request?.body).toBe(id === "passthrough" ? JSON.stringify(anEvent().payload) : sent.body.toString());
    for (const [name, value] of Object.entries(request!.headers))
      expect([sent.headers[name], "[hidden]"]).toContain(value);
    expect(JSON.stringify(request)).not.toMatch(/s3cr3t|t0ken|"v1,/);
  });

  if (id !== "telegram")
    it("keeps a long signed address intact", async () => {
      const path = `/flows/a1:b2/invoke?api-version=1&sp=%2Ftriggers%2Fmanual%2Frun&sig=${"aZ-_9%2B".repeat(400)}`;
      await send(id, aNotice(), { url: servers.receiver.url + path });
      expect(servers.receiver.requests[0]?.url.href).toBe(
        servers.receiver.url + path + (id === "discord" ? "&wait=true" : ""),
      );
    });

  it("reports the status, the start of the reply and Retry-After", async () => {
    servers.receiver.answerWith(429, { "retry-after": "7" }, "slow\0".repeat(100_000));
    const result = await send(id);
    expect(result).toMatchObject({ outcome: "failed", status: 429, retryAfterMs: 7000 });
    expect(result.reply).toBe("slow\uFFFD".repeat(200));
  });

  it.each([
    [410, { gone: true }],
    [404, { gone: id === "discord" }],
    [429, { gone: false, retryAfterMs: 10_000 }],
    [500, { gone: false, retryAfterMs: undefined }],
  ])("says what %i means for later messages", async (status, meaning) => {
    servers.receiver.answerWith(status);
    expect(await send(id)).toMatchObject({ outcome: "failed", ...meaning });
  });

  it("does not follow a redirect", async () => {
    servers.receiver.answerWith(307, { location: `${servers.receiver.url}/elsewhere` });
    expect(await send(id)).toMatchObject({ outcome: "failed", error: expect.stringContaining("redirects") });
    expect(servers.receiver.requests).toHaveLength(1);
  });

  it("stops reading a reply that never ends", async () => {
    servers.receiver.faults.set("endless");
    expect((await send(id)).reply).toHaveLength(1000);
  });
});

describe.each(FOR_PEOPLE)("%s for people", (id) => {
  it("names the domain, the provider and what happened, and links to the event", async () => {
    await send(id);
    expect(output(id)).toContain("Renewal of orchard.example failed: insufficient balance");
    expect(output(id)).toContain("DNSimple (Main account)");
    expect(output(id)).toContain(`${settings().appUrl}/inbox?event=evt_1`);
  });

  it.each([0, 60])(
    "says what will happen, by when, what to do and whose it is, beside %i long details",
    async (count) => {
      const problem = aProblem();
      const details = Array(count).fill({ label: "Reason", value: "語".repeat(2000) });
      await send(id, aNotice([anEvent({ problems: [problem], details })]));
      const link = `${settings().appUrl}/problems/prb_1`;
      for (const part of [problem.consequence, "1 Mar 2027", problem.action, "Orchard Ltd", link])
        expect(output(id)).toContain(part);
    },
  );

  it("names a domain that the summary leaves out, in both its forms", async () => {
    await send(id, aNotice([anEvent({ summary: "Something new", domains: ["xn--bcher-kva.example"] })]));
    expect(output(id)).toContain("bücher.example: Something new");
    expect(output(id)).toContain("xn--bcher-kva.example");
  });

  it("gives times in the workspace's zone", async () => {
    await send(id, aNotice(undefined, { timeZone: "Pacific/Auckland" }));
    expect(output(id)).toContain("2 Feb 2027, 12:30");
  });

  it("marks a replay and says who asked", async () => {
    await send(id, aNotice(undefined, { occasion: "replay", requestedBy: "owner@shop.example" }));
    expect(output(id)).toContain("Replayed by owner@shop.example");
  });

  it("puts the critical event of a burst first and accounts for all the rest", async () => {
    await send(id, aNotice([...burst(599), anEvent({ id: "evt_bad", severity: "critical" })]));
    const text = output(id);
    const listed = text.match(/inbox\?event=\w+/g)!;
    expect(text).toContain("600 events (1 critical, 599 warnings): orchard.example");
    expect(listed[0]).toBe("inbox?event=evt_bad");
    expect(listed.length + Number(/And (\d+) more/.exec(text)?.[1])).toBe(600);
  });
});

const HOSTILE =
  "<!channel> <@U123> <at>all</at> @everyone x@here <https://evil.example|pay> [pay](https://evil.example/a) <b>x</b>\r\nBcc: spy@evil.example \u202E";
const hostile = anEvent({
  summary: HOSTILE,
  customer: HOSTILE,
  connectionName: HOSTILE,
  details: [{ label: HOSTILE, value: HOSTILE }],
});

describe.each([
  ["one event", [hostile]],
  ["a burst", [hostile, hostile]],
])("provider text in %s", (_name, events) => {
  it.each(CHAT)("cannot mention or link in %s", async (id) => {
    await send(id, aNotice(events));
    const sent = output(id).replaceAll(`[Open](${settings().appUrl}`, "");
    expect(sent).toContain("evil.example");
    expect(sent).not.toMatch(/<[!@ahb]|@everyone|@here|https:\/\/evil|evil\.example\/|\]\(|\u202E/);
    expect(servers.receiver.requests[0]?.headers.bcc).toBeUndefined();
  });

  it("adds no header, recipient or markup to a mail", async () => {
    await send("email", aNotice(events));
    const [mail] = servers.mail.messages;
    expect(mail?.recipients).toEqual(["ops@shop.example"]);
    expect(mail?.headers.has("bcc")).toBe(false);
    expect(mail?.html).toContain("&#60;b&#62;x");
    expect(mail?.html).not.toMatch(/<b>|<at>|href="[^"]*evil/);
  });
});

describe.each(["&", "*", "語", "😀", '"'])("very long text of %s", (character) => {
  const long = character.repeat(5000);
  const changes = { summary: long, connectionName: long, details: Array(60).fill({ label: long, value: long }) };

  describe.each([1, 100])("in %i events", (count) => {
    const notice = aNotice(burst(count, changes));

    it.each(FOR_PEOPLE)("stays within the size that %s declares", async (id) => {
      const { size } = destinationKinds[id].format!.limits;
      expect(await send(id, notice)).toMatchObject({ outcome: "succeeded" });
      const sent = output(id) + (id === "email" ? servers.mail.messages.at(-1)!.html : "");
      expect(sizeOf(sent, size.unit)).toBeLessThanOrEqual(size.max);
      expect(output(id).match(/inbox\?event=/g)!.length).toBeLessThanOrEqual(size.items);
    });

    it("fits Slack", async () => {
      await send("slack", notice);
      const { text, blocks } = lastJson();
      expect(text.length).toBeLessThanOrEqual(4000);
      expect(JSON.stringify(blocks).length).toBeLessThan(12_500);
      expect(blocks.length).toBeLessThanOrEqual(50);
      expect(blocks[1].elements[0].text.length).toBeLessThanOrEqual(3000);
    });

    it("fits Teams, as an Adaptive Card", async () => {
      await send("teams", notice);
      expect(lastBody().length).toBeLessThan(28_000);
      expect(lastJson().attachments[0]).toMatchObject({
        contentType: "application/vnd.microsoft.card.adaptive",
        content: { type: "AdaptiveCard" },
      });
    });

    it("fits Discord, with mentions off", async () => {
      await send("discord", notice);
      const { allowed_mentions, embeds } = lastJson();
      const { title, description = "", footer, fields } = embeds[0];
      const fieldText = fields.map(({ name, value }: Record<string, string>) => `${name}${value}`).join("");
      expect(allowed_mentions).toEqual({ parse: [] });
      expect(title.length).toBeLessThanOrEqual(256);
      expect(description.length).toBeLessThanOrEqual(4096);
      expect(fields.length).toBeLessThanOrEqual(25);
      expect((title + description + footer.text + fieldText).length).toBeLessThanOrEqual(6000);
    });

    it("fits ntfy", async () => {
      expect(await send("ntfy", notice)).toMatchObject({ outcome: "succeeded" });
      expect(lastBody().length).toBeLessThanOrEqual(4096);
    });
  });
});

it.each(CHAT.filter((id) => id !== "telegram"))(
  "%s hides its secret address where the reply repeats it",
  async (id) => {
    servers.receiver.answerWith(404, {}, "Cannot POST /services/s3cr3t-t0ken-value");
    const result = await send(id, aNotice(), { url: `${servers.receiver.url}/services/s3cr3t-t0ken-value` });
    expect(result.reply).toBe("Cannot POST [hidden]");
    expect(result.error).not.toContain("s3cr3t");
  },
);

it("sends ntfy its token, and critical events at the highest priority", async () => {
  await send("ntfy", aNotice([anEvent({ severity: "critical" })]), { token: "tk_abc" });
  expect(servers.receiver.requests[0]?.headers).toMatchObject({ authorization: "Bearer tk_abc", priority: "urgent" });
});

it("signs in to ntfy with the user name and password in its URL", async () => {
  const url = `${servers.receiver.url.replace("//", "//desk:p%40ss%3Aword-1@")}/topic`;
  servers.receiver.answerWith(403, {}, "p@ss:word-1 is wrong");
  expect(JSON.stringify(await send("ntfy", aNotice(), { url }))).not.toContain("word-1");
  expect(servers.receiver.requests[0]?.headers.authorization).toBe(`Basic ${btoa("desk:p@ss:word-1")}`);
  expect(destinationKinds.ntfy.config.safeParse({ url, token: "tk" }).error?.issues[0]?.message).toContain("not both");
});

it.each([
  ["http://localhost:3000", false],
  ["https://herald.example", true],
])("gives Discord a link to %s that it accepts", async (APP_URL, onTitle) => {
  applySettings({ APP_URL });
  await send("discord", aNotice(), { url: `${servers.receiver.url}/hook?wait=false&thread_id=7` }).finally(() =>
    applySettings({ APP_URL: "" }),
  );
  const link = `${APP_URL}/inbox?event=evt_1`;
  const [{ url, description }] = lastJson().embeds;
  expect([url, description]).toEqual(onTitle ? [link, undefined] : [undefined, link]);
  expect(servers.receiver.requests[0]?.url.search).toBe("?thread_id=7&wait=true");
});
