import { describe, expect, it, onTestFinished } from "vitest";
import { MAX_MAIL_BYTES } from "@/lib/ingest/mailbox/imap";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow, MINUTE } from "@/lib/shared/text/dates";
import { useHerald, type TestWorkspace } from "../../support/herald";
import { startImap } from "../../support/imap";
import { startTokenServer } from "../../support/token-server";

const herald = useHerald();

async function setUp(imapOptions?: object) {
  const ws = await herald.workspace();
  const connection = await ws.connect("opensrs");
  const imap = await startImap(imapOptions);
  const path = `/connections/${connection.id}/mailbox`;
  const event = (domain: string) => connection.standIn.payloadFor("DOMAIN.RENEWED", { domain });
  async function checked() {
    await expect.poll(async () => (await ws.get(path)).mailbox.status).not.toBe("checking");
    await ws.settled();
    return (await ws.get(path)).mailbox;
  }
  const save = (changes = {}) => ws.put(path, { ...imap.settings, ...changes }).then(checked);
  const check = (body = {}) => ws.post(`${path}/check`, body).then(checked);
  return { ws, connection, imap, path, event, mailFor: connection.standIn.mailFor, save, check };
}

describe("a mailbox", () => {
  it("gives each event email once, and leaves all mail as it was", async () => {
    const { ws, imap, event, mailFor, save, check } = await setUp();
    imap.deliver("From: friend@example.com\r\nSubject: Lunch\r\n\r\nNoon?");
    imap.deliver(await mailFor(event("bücher.example"), { encoding: "quoted-printable" }));
    expect(await save()).toMatchObject({ status: "healthy", lastMailAt: expect.any(String) });
    imap.deliver(await mailFor(event("b.example"), { place: "attachment" }));
    await check();
    await check();

    expect(await ws.events(2)).toMatchObject([
      { domains: ["xn--bcher-kva.example"], source: "email", history: false },
      { domains: ["b.example"], source: "email", history: false },
    ]);
    expect(await ws.list("/messages")).toMatchObject(
      Array(2).fill({ note: "Email from no-reply@opensrs.com, not signed" }),
    );
    expect(imap.inbox.messages.map(({ flags }) => flags)).toEqual([[], [], []]);
    const commands = imap.heard.join("");
    expect([...commands.matchAll(/FETCH (\d+) .*BODY\.PEEK/g)].map(([, uid]) => uid)).toEqual(["2", "3"]);
    expect(commands).not.toMatch(/SELECT|STORE|EXPUNGE|MOVE/);
  });

  it("makes one event and one notification of an email and its polled twin, and the queue still drains", async () => {
    const { ws, connection, imap, event, mailFor, save } = await setUp();
    await ws.webhook();
    const payload = event("twin.example");
    imap.deliver(await mailFor(payload));
    await save();
    await connection.standIn.emit(payload);
    await connection.poll();
    await expect.poll(() => connection.standIn.waiting()).toEqual([]);
    await ws.settled();
    const [stored] = await ws.events(1);
    expect(await db().delivery.count({ where: { eventId: stored!.id } })).toBe(1);
  });

  it("takes old mail as history, with one summary", async () => {
    const { ws, imap, event, mailFor, save } = await setUp();
    const { receiver } = await ws.webhook();
    for (let n = 0; n < 5; n++) imap.deliver(await mailFor(event(`old${n}.example`)), { at: fromNow(-30 * DAY) });
    await save();
    await ws.events(5);
    await expect
      .poll(() => receiver.requests.map(({ body }) => String(body)))
      .toEqual([expect.stringContaining("5 earlier OpenSRS events from the mailbox")]);
    expect(await db().delivery.count({ where: { workspaceId: ws.id } })).toBe(1);
  });

  it.each(["its host is edited", "it is read again", "it is removed and added again"])(
    "takes the mail of an outage as news when %s",
    async (remedy) => {
      const { ws, connection, imap, path, event, mailFor, save, check } = await setUp();
      imap.deliver(await mailFor(event("before.example")), { at: fromNow(-5 * DAY) });
      await save();
      const lastRead = { historyBefore: fromNow(-4 * DAY), lastSuccessAt: fromNow(-3 * DAY) };
      await db().mailbox.update({ where: { connectionId: connection.id }, data: lastRead });
      imap.deliver(await mailFor(event("ancient.example")), { at: fromNow(-90 * DAY) });
      imap.deliver(await mailFor(event("outage.example")), { at: fromNow(-2 * DAY) });
      if (remedy === "its host is edited") await save({ host: "localhost" });
      else if (remedy === "it is read again") await check({ fromStart: true });
      else await ws.delete(path).then(() => save());
      const history = Object.fromEntries((await ws.events(3)).map((stored) => [stored.domains[0], stored.history]));
      expect(history).toEqual({ "before.example": true, "ancient.example": true, "outage.example": false });
    },
  );

  it("skips a mail that keeps killing the process, and reads the next", async () => {
    const { ws, connection, imap, event, mailFor, save, check } = await setUp();
    for (const name of ["deadly", "next"]) imap.deliver(await mailFor(event(`${name}.example`)));
    const key = `mail ${connection.id} ${imap.inbox.uidvalidity} 1`;
    await db().workTry.create({ data: { key, count: 3, startedAt: fromNow(-DAY) } });
    await save();
    expect(await ws.events(1)).toMatchObject([{ domains: ["next.example"] }]);
    expect(await ws.list("/messages?status=unreadable")).toMatchObject([{ cause: expect.stringContaining("skipped") }]);
    await check({ fromStart: true });
    await ws.events(2);
  });

  it("rejects an unknown sender until it is added", async () => {
    const { ws, imap, path, event, mailFor, save } = await setUp();
    imap.deliver(await mailFor(event("a.example"), { from: "me@reseller.example" }));
    expect(await save()).toMatchObject({ rejected: 1 });
    expect(await ws.list("/messages")).toMatchObject([
      { status: "rejected", cause: expect.stringContaining("me@reseller.example") },
    ]);
    expect(await ws.post("/messages/verify", { filter: {} })).toEqual({ count: 0, rejected: 1 });
    await ws.events(0);

    await ws.put(path, { senders: [" Me <ME@reseller.example>"] });
    expect(await ws.post("/messages/verify", { filter: {} })).toEqual({ count: 1, rejected: 0 });
    await ws.events(1);
  });

  it("flags an event email with no JSON, reads the start of a huge one, and goes on", async () => {
    const { ws, imap, event, mailFor, save } = await setUp();
    imap.deliver("From: a@opensrs.com\r\nSubject: Event notification: DOMAIN: RENEWED: 1\r\n\r\nNothing here.");
    imap.deliver(`${await mailFor(event("huge.example"))}\r\n${"Small print\r\n".repeat(MAX_MAIL_BYTES / 10)}`);
    imap.deliver(await mailFor(event("after.example")));
    await save();
    await ws.events(2);
    expect(await ws.list("/messages?status=unreadable")).toMatchObject([{ cause: expect.stringContaining("no JSON") }]);
  });

  it.each([/SEARCH/, /ENVELOPE/, /FETCH 2 .*PEEK/])("loses nothing when the server hangs up at %s", async (command) => {
    const { ws, imap, event, mailFor, save, check } = await setUp();
    for (const name of ["a", "b", "c"]) imap.deliver(await mailFor(event(`${name}.example`)));
    imap.hangUpOn(command);
    expect(await save()).toMatchObject({
      status: "failing",
      lastError: expect.stringContaining("closed the connection"),
    });
    imap.hangUpOn(undefined);
    expect(await check()).toMatchObject({ status: "healthy", lastError: null });
    await ws.events(3);
    expect(await ws.list("/messages")).toHaveLength(3);
  });

  it("is read again when the server renumbers it, or on request", async () => {
    const { ws, imap, event, mailFor, save, check } = await setUp();
    imap.deliver(await mailFor(event("before.example")));
    await save();
    Object.assign(imap.inbox, { uidvalidity: imap.inbox.uidvalidity + 1, uidnext: 1, messages: [] });
    imap.deliver(await mailFor(event("after.example")));
    await check();
    await ws.events(2);
    await check({ fromStart: true });
    expect((await ws.list("/messages")).map(({ repeatCount }) => repeatCount)).toEqual([1, 0, 0]);
  });

  it("says once that its password is refused, and waits long before trying it again", async () => {
    const { ws, imap, save, check } = await setUp();
    await save();
    imap.account.password = "changed";
    await check();
    const mailbox = await check();
    expect(mailbox).toMatchObject({
      status: "failing",
      lastError: expect.stringContaining("refused the username or password"),
    });
    expect(Date.parse(mailbox.nextCheckAt)).toBeGreaterThan(fromNow(50 * MINUTE).getTime());
    await expect
      .poll(() => db().event.count({ where: { workspaceId: ws.id, type: "herald.mailbox_failing" } }))
      .toBe(1);
    expect(await save({ password: "changed" })).toMatchObject({ status: "healthy" });
  });
});

describe("a mailbox's settings", () => {
  it.each([
    [{ password: "wrong" }, "password", /refused the username or password/],
    [{ folder: "Missing" }, "folder", /no folder/],
    [{ security: "tls" }, "security", /secure connection/],
    [{ security: "starttls" }, "security", /secure connection/],
    [{ host: "imap.example.com:993" }, "host", /no port/],
    [{ port: 70_000 }, "port", /1 to 65535/],
    [{ senders: ["not a sender"] }, "senders.0", /neither/],
  ])("are not saved with %j", async (changes, field, message) => {
    const { ws, imap, path } = await setUp();
    const { status, body } = await ws.call("PUT", path, { ...imap.settings, ...changes });
    expect([status, body.error.fields]).toEqual([422, { [field]: expect.stringMatching(message) }]);
    expect((await ws.get(path)).mailbox).toBeNull();
    if ("security" in changes) expect(imap.heard.join("")).not.toContain(imap.settings.password);
  });

  it("are not saved for a server whose certificate is not valid", async () => {
    const { ws, imap, path } = await setUp({ secureConnection: true });
    expect((await ws.call("PUT", path, { ...imap.settings, security: "tls" })).text).toContain(
      "certificate is not valid",
    );
  });

  it("go through the address guard", async () => {
    const { ws, imap, path } = await setUp();
    applySettings({ ALLOWED_PRIVATE_CIDRS: "" });
    onTestFinished(() => applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" }));
    expect((await ws.call("PUT", path, imap.settings)).text).toContain("ALLOWED_PRIVATE_CIDRS");
    expect(imap.heard).toEqual([]);
  });

  it("never show the password, and need it again for another address", async () => {
    const { ws, imap, path, event, mailFor, save } = await setUp();
    await save();
    const other = await startImap();
    expect(JSON.stringify(await ws.get(path))).not.toContain(imap.settings.password);
    const moved = await ws.call("PUT", path, { port: other.settings.port });
    expect(Object.keys(moved.body.error.fields)).toEqual(["password"]);
    expect(other.heard).toEqual([]);

    imap.deliver(await mailFor(event("filed.example")), { folder: "Events" });
    await ws.put(path, { folder: "Events", password: "" });
    await ws.events(1);
  });

  it("are forgotten on removal, and with their connection", async () => {
    const { ws, connection, path, save } = await setUp();
    await save();
    expect((await ws.delete(path)).mailbox).toBeNull();
    await save();
    await db().connection.update({ where: { id: connection.id }, data: { deletedAt: new Date() } });
    await signal("connections", ws.id);
    await expect.poll(() => db().mailbox.count({ where: { connectionId: connection.id } })).toBe(0);
  });

  it("are refused for a provider that sends no event emails", async () => {
    const ws = await herald.workspace();
    const path = `/connections/${(await ws.connect("coldmail")).id}/mailbox`;
    expect((await ws.get(path)).supported).toBe(false);
    expect((await ws.call("PUT", path, {})).status).toBe(409);
  });
});

describe("a Microsoft 365 mailbox", () => {
  async function setUpWithTokens() {
    const tokens = await startTokenServer();
    const rest = await setUp({ plugins: ["SASL-IR", "XOAUTH2"] });
    const xoauth2 = {
      get accessToken() {
        return tokens.issued.at(-1);
      },
    };
    Object.assign(rest.imap.account, { xoauth2 });
    return { ...rest, tokens, oauth: { auth: "microsoft365", password: undefined, ...tokens.app } };
  }

  it("is read with one token for many checks, and forgets the password that it had", async () => {
    const { ws, imap, path, event, mailFor, save, check, tokens, oauth } = await setUpWithTokens();
    await save();
    imap.account.password = "no longer accepted";
    imap.deliver(await mailFor(event("a.example")));
    expect(await save({ ...oauth, host: "localhost" })).toMatchObject({ status: "healthy" });
    await check();
    await ws.events(1);
    expect(tokens.state.requests).toBe(1);
    expect(JSON.stringify(await ws.get(path))).not.toContain(tokens.app.clientSecret);
    expect((await ws.call("PUT", path, { auth: "password" })).body.error.fields).toEqual({ password: "Required." });
    const moved = await ws.call("PUT", path, { tokenUrl: `${tokens.app.tokenUrl}/other` });
    expect(Object.keys(moved.body.error.fields)).toEqual(["clientSecret"]);
  });

  it("says what Microsoft refused, and asks for a new token once a permission may have been granted", async () => {
    const { ws, imap, path, save, tokens, oauth } = await setUpWithTokens();
    const refusal = async (changes: object) =>
      (await ws.call("PUT", path, { ...imap.settings, ...oauth, ...changes })).body.error.fields;
    expect(await refusal({ tenantId: null })).toEqual({ tenantId: "Required." });
    expect(await refusal({ clientSecret: "wrong" })).toEqual({
      clientSecret: expect.stringContaining("AADSTS7000215"),
    });
    expect(await refusal({ username: "other@reseller.example" })).toEqual({
      username: expect.stringContaining("IMAP.AccessAsApp"),
    });
    expect(await save(oauth)).toMatchObject({ status: "healthy" });
    expect(tokens.issued).toHaveLength(2);
  });
});

describe("Openprovider's mail about failed webhooks", () => {
  const notice = (subject = "[OPENPROVIDER] Failed webhooks", from = "support@openprovider.com") =>
    `From: ${from}\r\nDate: Mon, 2 Nov 2026 10:15:00 +0000\r\nSubject: ${subject}\r\n\r\nSome calls failed.`;

  async function expectAlertAndSync(ws: TestWorkspace, connectionId: string) {
    await ws.settled();
    expect(await ws.list("/events?type=herald.webhooks_missed&inbox=true")).toMatchObject([{ severity: "warning" }]);
    await expect.poll(async () => (await ws.get(`/connections/${connectionId}/sync`)).last).not.toBeNull();
  }

  it("in a mailbox raises one alert for a burst, and a sync", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.connect("openprovider");
    const imap = await startImap();
    for (const mail of [notice("Your invoice"), notice(), notice(), notice(undefined, "x@elsewhere.example")])
      imap.deliver(mail);
    await ws.put(`/connections/${id}/mailbox`, imap.settings);
    await expect
      .poll(async () => (await ws.list("/messages")).map(({ status }) => status))
      .toEqual(["rejected", "processed", "processed"]);
    await expectAlertAndSync(ws, id);
  });

  it.each([
    ["saved", notice()],
    ["forwarded with an encoded subject", notice("=?UTF-8?Q?Fwd=3A_=5BOpenprovider=5D_Failed_webhooks?=")],
    ["pasted", "[OPENPROVIDER] Failed webhooks\nSome calls failed."],
  ])("%s and uploaded raises an alert and a sync", async (_, file) => {
    const ws = await herald.workspace();
    const { id } = await ws.connect("openprovider");
    await ws.post(`/connections/${id}/uploads`, file);
    await expectAlertAndSync(ws, id);
  });

  it("says how to catch up where there are no API credentials", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.post("/connections", { provider: "openprovider", name: "Webhooks only" });
    await ws.post(`/connections/${id}/uploads`, notice());
    await ws.settled();
    expect(JSON.stringify(await ws.list("/events?type=herald.webhooks_missed"))).toContain("Add API credentials");
  });
});
