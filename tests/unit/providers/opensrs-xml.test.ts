import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UnreadableError } from "@/lib/providers/errors";
import { opensrs } from "@/lib/providers/opensrs";
import { decodeEnvelope, encodeEnvelope, type OpsValue } from "@/lib/providers/opensrs/xml";
import { payloadFor, TYPES } from "@/lib/server/sandbox/opensrs/events";
import { replyEnvelope } from "@/lib/server/sandbox/opensrs/wire";

const seeded = { seed: 55443, numRuns: 400 };
const wrap = (inner: string, doctype = "") =>
  `${doctype}<OPS_envelope><body><data_block>${inner}</data_block></body></OPS_envelope>`;
const item = (content: string) => wrap(`<dt_assoc><item key="v">${content}</item></dt_assoc>`);
const pollReply = (...events: unknown[]) =>
  replyEnvelope({ object: "EVENT", is_success: 1, attributes: { total: events.length, events } });
const renewed = payloadFor("DOMAIN.RENEWED", { domain: "bücher.example" });

describe("the OPS envelope", () => {
  it.each([
    ["an id of digits around an e", "12345678901234567e89", "12345678901234567e89"],
    ["leading zeros", "007", "007"],
    ["an empty item", "", ""],
    ["standard entities, once", "&amp;lt; &quot;&apos;&gt;", `&lt; "'>`],
    ["character references", "b&#252;cher &#x1F600; &#99999999;", "bücher 😀 &#99999999;"],
    ["CDATA", "<![CDATA[<item> &amp;]]>", "<item> &amp;"],
    ["a comment", "a<!-- <item> -->b", "ab"],
    ["stray markup in a note", "R&D <owner@example.com> 1 < 2", "R&D <owner@example.com> 1 < 2"],
    ["a scalar wrapper", "\n <dt_scalarref>x</dt_scalarref>\n", "x"],
    ["a list of one", `<dt_array><item key='0' class="A">x</item></dt_array>`, ["x"]],
    ["an empty list", "<dt_array/>", []],
    ["positions as numbers", `<dt_array><item key="10">b</item><item key="9">a</item></dt_array>`, ["a", "b"]],
    ["a key with spaces", `<dt_assoc><item key="a b">x</item></dt_assoc>`, { "a b": "x" }],
  ])("reads %s", (_, content, expected) => {
    expect(decodeEnvelope(item(content))).toEqual({ v: expected });
  });

  it("does not expand declared entities", () => {
    expect(decodeEnvelope(wrap("&name;", '<!DOCTYPE OPS_envelope [<!ENTITY name "expanded">]>'))).toBe("&name;");
  });

  it("gives back whatever was encoded", () => {
    const text = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: fc.constantFrom(..."<>&\"'\r\n\t ", "&amp;", "]]>", "<item>", "<!--") }),
    );
    const key = fc.oneof(fc.string(), fc.constant("__proto__"));
    const { value } = fc.letrec<{ value: OpsValue }>((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.array(tie("value"), { maxLength: 12 }),
        fc.dictionary(key, tie("value"), { maxKeys: 4 }),
      ),
    }));
    fc.assert(
      fc.property(value, (data) => {
        expect(JSON.stringify(decodeEnvelope(encodeEnvelope(data)))).toBe(JSON.stringify(data));
      }),
      seeded,
    );
  });
});

describe("reading a message", () => {
  it.each([
    ["JSON", Buffer.from(JSON.stringify(renewed))],
    ["a poll reply", Buffer.from(pollReply(renewed))],
    [
      "a poll reply in UTF-16 with CRLF",
      Buffer.from(`\uFEFF${pollReply(renewed).replaceAll("\n", "\r\n")}`, "utf16le"),
    ],
  ])("finds the event in %s", (_, body) => {
    expect(opensrs.read(body)).toEqual([renewed]);
  });

  it("reads poll replies saved one after another", () => {
    expect(opensrs.read(Buffer.from(pollReply(renewed, renewed) + pollReply() + pollReply(renewed)))).toHaveLength(3);
  });

  it.each([
    ["<html><body>Hello</body></html>", /not an OpenSRS reply/],
    [pollReply(renewed).slice(0, 400), /cut short/],
    [item("<item>"), /not well formed/],
    [item(`${'<dt_array><item key="0">'.repeat(500)}${"</item></dt_array>".repeat(500)}`), /too deeply/],
    [replyEnvelope({ is_success: 0, response_code: 401 }), /error reply/],
    [replyEnvelope({ is_success: 1, object: "DOMAIN", attributes: { total: 1 } }), /not a reply to a poll/],
  ])("says why it cannot (%#)", (text, cause) => {
    expect(() => opensrs.read(Buffer.from(text))).toThrow(cause);
  });

  function readAll(body: Buffer) {
    try {
      for (const payload of opensrs.read(body)) expect(opensrs.normalise(payload).dedupeKey).not.toBe("");
    } catch (error) {
      expect(error).toBeInstanceOf(UnreadableError);
    }
  }

  it("throws nothing but UnreadableError for damaged XML and arbitrary bytes", () => {
    const xml = pollReply(renewed);
    const damaged = fc
      .tuple(
        fc.nat(xml.length),
        fc.nat(40),
        fc.oneof(fc.string(), fc.constantFrom("</item>", "<dt_array>", "<![CDATA[", "&#0;")),
      )
      .map(([at, cut, insert]) => Buffer.from(xml.slice(0, at) + insert + xml.slice(at + cut)));
    const bytes = fc.uint8Array().map((array) => Buffer.from(array));
    fc.assert(fc.property(fc.oneof(damaged, bytes), readAll), seeded);
  });

  it("throws nothing but UnreadableError whatever an event's fields hold", () => {
    const events = TYPES.map((type) => payloadFor(type, { domain: "example.com" }));
    const odd = fc.oneof(fc.jsonValue(), fc.constantFrom("constructor", "__proto__"));
    fc.assert(
      fc.property(fc.constantFrom(...events), odd, fc.nat(), (event, value, pick) => {
        const data = event.object_data as object;
        const keys = [...Object.keys(event), ...Object.keys(data)];
        const change = { [keys[pick % keys.length]!]: value };
        readAll(Buffer.from(JSON.stringify({ ...event, object_data: { ...data, ...change }, ...change })));
      }),
      seeded,
    );
  });
});
