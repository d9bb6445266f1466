import fc from "fast-check";
import MailComposer from "nodemailer-current/lib/mail-composer";
import { describe, expect, it } from "vitest";
import { readMailHeaders, readMailJson } from "@/lib/ingest/pipeline/read-mail";
import { verifyMailSender } from "@/lib/ingest/mailbox/sender";
import { payloadFor } from "@/lib/server/sandbox/opensrs/events";
import { mailFor } from "@/lib/server/sandbox/opensrs/mail";

const event = payloadFor("DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE", {
  domain: "bücher.example",
  reason: 'The mailbox {is} "full" & refuses <all> mail = until somebody empties it, which may take a while',
});
const json = JSON.stringify(event);
const compose = (content: object) =>
  new MailComposer({ from: "me@reseller.example", subject: "Fwd", ...content }).compile().build();
const wordWrapped = json.replace(/(?<=refuses|empties) /g, "\n");
const hardWrapped = json.replace(/.{60}/g, "$&\n");

describe("the event in a mail", () => {
  it.each([
    ["quoted-printable", () => mailFor(event, { encoding: "quoted-printable" })],
    ["base64", () => mailFor(event, { encoding: "base64" })],
    ["HTML only", () => mailFor(event, { place: "html" })],
    ["attached", () => mailFor(event, { place: "attachment" })],
    [
      "both in the body and attached",
      () => compose({ text: json, attachments: [{ filename: "e.json", content: json }] }),
    ],
    [
      "attached in UTF-16",
      () => compose({ attachments: [{ filename: "E.JSON", content: Buffer.from(`\uFEFF${json}`, "utf16le") }] }),
    ],
    ["8-bit Latin-1", async () => Buffer.from(`Content-Type: text/plain; charset=iso-8859-1\r\n\r\n${json}`, "latin1")],
    ["wrapped at spaces", () => compose({ text: wordWrapped })],
    ["wrapped at a width", () => compose({ text: hardWrapped })],
    ["folded by a relay", () => compose({ text: json.replace("cher.example", "ch\r\n er.example") })],
    ["indented", () => compose({ text: JSON.stringify(event, null, 2) })],
    ["between a greeting and a signature", () => compose({ text: `Hello {name},\n${json}\n-- \nSupport :-}` })],
    ["quoted twice", () => compose({ text: `See below.\n\n${hardWrapped.replace(/^/gm, "> > ")}` })],
    ["with links added", () => compose({ text: json.replace(".example", ".example<http://b.example/>") })],
    [
      "HTML with links and breaks",
      async () =>
        compose({
          text: "Open this as HTML.",
          html: wordWrapped
            .replaceAll("<", "&lt;")
            .replaceAll("\n", "<br>")
            .replace("bücher.example", '<a href="http://b.example">$&</a>'),
        }),
    ],
    [
      "forwarded as an attachment",
      async () =>
        compose({
          text: "FYI",
          attachments: [{ filename: "event.eml", content: await mailFor(event, { place: "attachment" }) }],
        }),
    ],
    [
      "forwarded inline",
      async () =>
        compose({
          attachments: [{ contentType: "message/rfc822", contentDisposition: "inline", content: await mailFor(event) }],
        }),
    ],
  ])("is found when %s", async (_, make) => {
    const pieces = await readMailJson(await make());
    expect(pieces.map((piece) => JSON.parse(piece))).toEqual([event]);
  });

  it("is given as it is when cut short, so that it can be flagged", async () => {
    expect(await readMailJson(await compose({ text: json.slice(0, 40) }))).toEqual([json.slice(0, 40)]);
  });

  it("is looked for without throwing, however damaged the mail", async () => {
    const mails = await Promise.all(
      (["text", "html", "attachment"] as const).map((place) => mailFor(event, { place })),
    );
    const damaged = fc
      .tuple(fc.constantFrom(...mails), fc.nat(900), fc.nat(60), fc.uint8Array({ maxLength: 30 }))
      .map(([mail, at, cut, bytes]) => Buffer.concat([mail.subarray(0, at), bytes, mail.subarray(at + cut)]));
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(
          damaged,
          fc.uint8Array().map((bytes) => Buffer.from(bytes)),
        ),
        async (raw) => {
          await expect(readMailJson(raw)).resolves.toEqual(expect.any(Array));
          await expect(readMailHeaders(raw)).resolves.toMatchObject({ subject: expect.any(String) });
        },
      ),
      { seed: 993, numRuns: 300 },
    );
  });
});

describe("the sender of a mail", () => {
  it.each([
    ["From: OpenSRS <No-Reply@OpenSRS.com>", true],
    ["From: events@mail.opensrs.com", true],
    ["From: me@reseller.example", true],
    ["From: colleague@reseller.example", false],
    ["From: events@notopensrs.com", false],
    ["From: events@opensrs.com.elsewhere.example", false],
    ['From: "events@opensrs.com" <someone@elsewhere.example>', false],
    ["From: events@opensrs.com, someone@elsewhere.example", false],
    ["From: someone@elsewhere.example\r\nFrom: events@opensrs.com", false],
    ["Reply-To: events@opensrs.com", false],
    ["Authentication-Results: mx.example; dmarc=pass\r\nFrom: events@opensrs.com", true],
    [
      "Authentication-Results: mx.example;\r\n dmarc=fail\r\nAuthentication-Results: x; dmarc=pass\r\nFrom: events@opensrs.com",
      false,
    ],
    [
      "Authentication-Results: dkim.example; dkim=pass\r\nAuthentication-Results: dmarc.example; DMARC = Fail\r\nFrom: events@opensrs.com",
      false,
    ],
    [
      "From: events@opensrs.com\r\nAuthentication-Results: a; spf=pass\r\nauthentication-results: b; dmarc/1=fail",
      false,
    ],
    ["Authentication-Results: a; spf=fail\r\nAuthentication-Results: b; dmarc=pass\r\nFrom: events@opensrs.com", true],
  ])("with %j is accepted: %s", async (headers, accepted) => {
    const mail = await readMailHeaders(Buffer.from(`${headers}\r\n\r\n${json}`));
    expect(verifyMailSender(mail, ["opensrs.com", "me@reseller.example"]).ok).toBe(accepted);
  });
});
