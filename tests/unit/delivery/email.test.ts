import { afterEach, describe, expect, it, onTestFinished } from "vitest";
import { composeMail } from "@/lib/delivery/channels/compose-mail";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { defaultMailServer } from "@/lib/infra/mail/server";
import { sendMail } from "@/lib/infra/mail/smtp";
import { providers } from "@/lib/providers/registry";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { applySettings } from "@/lib/infra/runtime/settings";
import { startTokenServer } from "../../support/token-server";
import { anEvent, aNotice, useServers } from "./fixtures";

const { servers, send } = useServers();
const { config } = destinationKinds.email;

describe("recipients", () => {
  it.each([
    [["a@shop.example", "b@shop.example"]],
    ["a@shop.example, b@shop.example"],
    [" a@SHOP.example ;b@shop.example;\r\nA@shop.example"],
    ["a@shop.example b@shop.example"],
    ['"Desk, Front" <a@shop.example>, Billing <b@shop.example>'],
    [["mailto:a@shop.example", "", "b@shop.example"]],
  ])("reads %j", (to) => {
    expect(config.parse({ to }).to).toEqual(["a@shop.example", "b@shop.example"]);
  });

  it.each([
    ["a@shop.example, billing", "“billing” is not an email address."],
    [[], "Enter at least one email address."],
    [Array.from({ length: 51 }, (_, n) => `a${n}@shop.example`), "At most 50 recipients."],
  ])("refuses %j", (to, message) => {
    expect(config.safeParse({ to }).error?.issues[0]?.message).toBe(message);
  });

  it.each([
    [550, { outcome: "succeeded", reply: expect.stringContaining("Refused: b@shop.example") }],
    [451, { outcome: "failed", status: 451 }],
  ])("reports one of two that is refused with %i", async (code, result) => {
    servers.mail.refusals.set("b@shop.example", code);
    expect(await send("email", aNotice(), { to: "a@shop.example, b@shop.example" })).toMatchObject(result);
  });
});

describe("templates", () => {
  it("shape the subject and body, as text, and keep the link", async () => {
    await send("email", aNotice(), {
      subjectTemplate: "{{ provider }}\n{{ domain | upcase }}",
      bodyTemplate: "<i>{{ event.payload.name }}</i>",
    });
    const [mail] = servers.mail.messages;
    expect(mail?.subject).toBe("DNSimple ORCHARD.EXAMPLE");
    expect(mail?.text).toMatch(/<i>domain\.renew<\/i>[^]*inbox\?event=evt_1/);
    expect(mail?.html).not.toContain("<i>");
  });

  it.each(["{% include 'package.json' %}", "{% render 'a' %}", "{% layout 'a' %}", "{{ a | nope }}", "{% if a %}"])(
    "refuse %s when saved",
    (bodyTemplate) => {
      const issues = config.safeParse({ to: "a@shop.example", bodyTemplate }).error?.issues;
      expect(issues).toMatchObject([{ path: ["bodyTemplate"], message: expect.stringContaining("has a problem") }]);
    },
  );

  it.each([
    "{% for i in (1..1000000000) %}x{% endfor %}",
    "{% assign r = (1..9999) %}{% for a in r %}{% for b in r %}{% for c in r %}{% endfor %}{% endfor %}{% endfor %}",
    "{% assign s = 'xx' %}{% for i in (1..40) %}{% assign s = s | append: s %}{% endfor %}",
    "{% capture s %}xx{% endcapture %}{% for i in (1..27) %}{% capture s %}{{ s }}{{ s }}{% endcapture %}{% endfor %}{{ s }}",
  ])("give way to the standard wording past their limits: %s", (bodyTemplate) => {
    const mail = composeMail(aNotice(), { bodyTemplate });
    expect(mail.problem).toContain("has a problem");
    expect(mail.text).toContain("Expires: 2027-03-01");
  });
});

describe("the JSON form", () => {
  it("gives OpenSRS's own subject and body for its events", async () => {
    const payload = {
      event_id: "77",
      event: "RENEWED",
      object: "DOMAIN",
      event_date: "2027-02-01T23:30:00Z",
      object_data: { domain_name: "orchard.example" },
    };
    const event = anEvent({ provider: "opensrs", payload: providers.opensrs.normalise(payload).payload });
    await send("email", aNotice([{ ...event, type: "DOMAIN.RENEWED" }]), { format: "json" });
    const [mail] = servers.mail.messages;
    expect(mail?.subject).toBe("Event notification: DOMAIN: RENEWED: 77");
    expect(JSON.parse(mail!.text!)).toEqual(payload);
    expect(mail?.html).toBe(false);
  });

  it("gives other providers' events the same form", async () => {
    await send("email", aNotice(), { format: "json" });
    const [mail] = servers.mail.messages;
    expect(mail?.subject).toBe("Event notification: DOMAIN: domain.renew: 77");
    expect(JSON.parse(mail!.text!)).toMatchObject({ event_id: "77", object_data: { domain_name: "orchard.example" } });
  });
});

describe("the mail server", () => {
  const mail = { to: "a@shop.example", subject: "Hello", text: "Hello" };
  const local = (port: number) => ({ host: "127.0.0.1", port, security: "none" as const, from: "h@shop.example" });
  const oauthSettings = (app = { tenantId: "", clientId: "", clientSecret: "", tokenUrl: "" }) => ({
    SMTP_TENANT_ID: app.tenantId,
    SMTP_CLIENT_ID: app.clientId,
    SMTP_CLIENT_SECRET: app.clientSecret,
    SMTP_TOKEN_URL: app.tokenUrl,
  });
  afterEach(() =>
    applySettings({ SMTP_URL: "", APP_URL: "", ...oauthSettings(), ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" }),
  );

  it("says so when there is none", async () => {
    const result = await send("email", aNotice(), {}, { mailServer: async () => undefined });
    expect(result).toMatchObject({ outcome: "failed", error: expect.stringContaining("No mail server") });
  });

  it("signs in with the credentials in SMTP_URL, whose host needs no allowance", async () => {
    const server = await startMailServer({ login: { username: "me@shop.example", password: "p@ss/word" } });
    applySettings({
      SMTP_URL: `smtp://me%40shop.example:p%40ss%2Fword@localhost:${server.port}`,
      ALLOWED_PRIVATE_CIDRS: "",
    });
    await sendMail(defaultMailServer()!, mail);
    await expect(sendMail({ ...defaultMailServer()!, password: "wrong" }, mail)).rejects.toThrow(
      "user name or password",
    );
    await server.close();
    expect(server.messages.map(({ from }) => from?.value)).toEqual([[{ name: "Herald", address: "me@shop.example" }]]);
  });

  it("signs in to Microsoft 365 with the operator's app, and gets a new token after a refusal", async () => {
    const { app, issued, state } = await startTokenServer();
    const server = await startMailServer({ login: { username: "me@shop.example", accessTokens: issued } });
    onTestFinished(() => server.close());
    const url = `smtp://me%40shop.example@127.0.0.1:${server.port}`;
    applySettings({ SMTP_URL: url, ...oauthSettings(app) });
    await expect(sendMail(defaultMailServer()!, mail)).rejects.toThrow("A secure connection");
    applySettings({ SMTP_URL: `${url}?ignoreTLS=true` });
    await sendMail(defaultMailServer()!, mail);
    issued.length = 0;
    await expect(sendMail(defaultMailServer()!, mail)).rejects.toMatchObject({
      reason: "login",
      message: expect.stringContaining("SMTP.SendAsApp"),
    });
    await sendMail(defaultMailServer()!, mail);
    expect([server.messages.length, server.seen.refusedLogins, state.requests]).toEqual([2, 1, 2]);
    applySettings({ SMTP_CLIENT_SECRET: "expired" });
    await expect(sendMail(defaultMailServer()!, mail)).rejects.toMatchObject({ reason: "login" });
  });

  it.each([
    ["https://herald.shop.example", "herald.shop.example"],
    ["http://127.0.0.1:3000", "shop.example"],
    ["http://herald:3000", "shop.example"],
  ])("is greeted, with Herald at %s, as %s", async (APP_URL, name) => {
    applySettings({ APP_URL });
    await sendMail(local(servers.mail.port), mail);
    expect(servers.mail.messages[0]?.clientName).toBe(name);
  });

  it("has a time limit of its own for accepting a message that it has received", async () => {
    const server = await startMailServer({ acceptAfterMs: 1500 });
    onTestFinished(() => server.close());
    expect(await sendMail(local(server.port), mail, { sendMs: 1400 })).toMatchObject({ status: 250 });
    await expect(sendMail(local(server.port), mail, { acceptMs: 50 })).rejects.toThrow("within 0.05 s");
  });

  it.each(["starttls", "tls"] as const)("sends nothing in the clear when set to %s", async (security) => {
    const server = { host: "127.0.0.1", port: servers.mail.port, security, from: "h@shop.example" };
    await expect(sendMail(server, mail)).rejects.toThrow("A secure connection to 127.0.0.1 failed");
    expect(servers.mail.messages).toEqual([]);
  });
});
