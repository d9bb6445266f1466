import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { isApiError } from "@/lib/shared/errors";
import { providers } from "@/lib/providers/registry";
import { payloadFor } from "@/lib/server/sandbox/opensrs/events";
import { mailFor } from "@/lib/server/sandbox/opensrs/mail";
import { replyEnvelope } from "@/lib/server/sandbox/opensrs/wire";
import { MAX_UPLOAD_EVENTS } from "@/lib/shared/model/uploads";
import { splitUpload } from "@/lib/ingest/uploads/split";

const events = ["bücher.example", "b.example"].map((domain) => payloadFor("DOMAIN.RENEWED", { domain }));
const lines = events.map((event) => JSON.stringify(event));
const split = (file: string | Buffer) => splitUpload(Buffer.from(file), providers.opensrs);

const FILES = {
  "a JSON list": JSON.stringify(events, null, 2),
  "JSON Lines": `${lines.join("\n\n")}\n`,
  "indented objects in a row": events.map((event) => JSON.stringify(event, null, 2)).join("\n"),
  "a poll reply": replyEnvelope({ is_success: 1, attributes: { events } }),
  "pasted emails": lines.map((line) => `Subject: Event notification\n\n${line}\n`).join("\n"),
  "a pasted email with no blank line": `From: OpenSRS\nSent: Monday\n${lines.join("\n")}`,
  "log lines": lines.map((line) => `12:00:01 received ${line}`).join("\n"),
  "a log that starts with brackets": lines.map((line) => `[12:00:01] ${line}`).join("\n"),
};

const SAVED_AS = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "UTF-16": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "Windows-1252": (text: string) => iconv.encode(text, "windows-1252"),
};

describe.each(Object.entries(SAVED_AS))("a file saved as %s", (_, save) => {
  it.each(Object.entries(FILES))("gives the events of %s", async (_, text) => {
    expect((await split(save(text))).map((piece) => JSON.parse(piece.text))).toEqual(events);
  });

  it("gives the event of an email", async () => {
    const mail = String(await mailFor(events[0]!, { encoding: "base64" })).replaceAll("\r\n", "\n");
    expect(await split(save(mail))).toEqual([{ text: lines[0] }]);
  });
});

describe("a damaged file", () => {
  it("keeps a broken line, with its number, beside the others", async () => {
    expect(await split([lines[0], '{"event_id": "cut', lines[1]].join("\n"))).toEqual([
      { text: lines[0], place: "line 1" },
      { text: '{"event_id": "cut', place: "line 2" },
      { text: lines[1], place: "line 3" },
    ]);
  });

  it("keeps the whole events of a list that is cut short, and the stump", async () => {
    const pieces = await split(FILES["a JSON list"].slice(0, -40));
    expect(pieces).toHaveLength(2);
    expect(JSON.parse(pieces[0]!.text)).toEqual(events[0]);
  });

  it.each([
    ["nothing", " \r\n", /empty/],
    ["a table", "name,expiry\na.example,2027-01-01", /no event/],
    ["an Outlook message", Buffer.from("d0cf11e0a1b11ae1", "hex"), /Save the email as \.eml/],
    ["a picture", Buffer.from("\x89PNG\r\n", "latin1"), /picture/],
    ["a zip archive", "PK\u0003\u0004", /Unpack/],
    ["too many events", "{}\n".repeat(MAX_UPLOAD_EVENTS + 1), /up to 100,000 events/],
  ])("is refused when it holds %s", async (_, file, cause) => {
    await expect(split(file)).rejects.toThrow(cause);
  });

  it("is split or refused with a reason, whatever the damage", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.values(FILES)),
        fc.nat(600),
        fc.nat(200),
        fc.string(),
        async (text, at, cut, insert) => {
          const result = await split(text.slice(0, at) + insert + text.slice(at + cut)).catch(
            (error: unknown) => error,
          );
          expect(Array.isArray(result) || isApiError(result)).toBe(true);
        },
      ),
      { seed: 20, numRuns: 300 },
    );
  });
});

describe("a file that was edited or saved by an old program", () => {
  it("loses its comments and code fences", async () => {
    const pieces = await split(["```json", "# March", lines[0], "// April", lines[1], "```"].join("\n"));
    expect(pieces.map(({ text }) => text)).toEqual(lines);
  });

  it("may be a mail whose lines end in a carriage return alone", async () => {
    expect(await split(String(await mailFor(events[0]!)).replace(/\r?\n/g, "\r"))).toEqual([{ text: lines[0] }]);
  });

  it("is refused in a code page that would be misread", async () => {
    await expect(split(iconv.encode(`${lines[1]}\n{"reason":"Ошибка"}`, "windows-1251"))).rejects.toThrow(
      /Line 2.*UTF-8/,
    );
  });
});
