import { describe, expect, it } from "vitest";
import { MAX_JSON_VALUES, parseJson, splitJsonList, TooManyValuesError } from "@/lib/infra/text/json";
import { MAX_EVENT_BYTES, MAX_EVENT_DOMAINS, shortenPayload, splitByDomains } from "@/lib/ingest/pipeline/event-limits";
import { readMailHeaders } from "@/lib/ingest/pipeline/read-mail";
import { splitUpload } from "@/lib/ingest/uploads/split";
import { decodeEnvelope, MAX_XML_TOKENS } from "@/lib/providers/opensrs/xml";
import { providers } from "@/lib/providers/registry";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { MAX_UPLOAD_EVENTS } from "@/lib/shared/model/uploads";

const split = (file: string) => splitUpload(Buffer.from(file), providers.opensrs);
const zeros = (count: number) => `[${"0, ".repeat(count - 1)}0]`;

describe("JSON", () => {
  it("is parsed up to the limit of values, not counting what is in strings", () => {
    expect(parseJson(zeros(MAX_JSON_VALUES))).toHaveLength(MAX_JSON_VALUES);
    expect(() => parseJson(zeros(MAX_JSON_VALUES + 1))).toThrow(TooManyValuesError);
    expect(parseJson(`["\\"${",".repeat(2 * MAX_JSON_VALUES)}"]`)).toHaveLength(1);
    expect(() => providers.dnsimple.read(Buffer.from(zeros(MAX_JSON_VALUES + 1)))).toThrow(/1,000,000 values/);
  });

  it.each([
    ['[{"a":[1,2]}, "],\\"" ,[3]]', ['{"a":[1,2]}', '"],\\""', "[3]"]],
    ["[ ]", []],
    ["[1,2", undefined],
    ["[1]\n[2]", undefined],
    ["[1,2,3,4,5,6", ["1", "2", "3", "4"]],
  ])("list %j is split into %j", (text, items) => {
    expect(splitJsonList(text, 3)).toEqual(items);
  });
});

it.each(PROVIDER_IDS)("an event of %s is read at 64 levels deep, and not at 65", async (id) => {
  const standIn = await startStandIn[id]();
  await standIn.close();
  const payload = standIn.payloadFor(standIn.types[0]!, { domain: "deep.example" });
  const nested = (levels: number) => ({
    ...payload,
    extra: JSON.parse("[".repeat(levels - 1) + "]".repeat(levels - 1)),
  });
  expect(providers[id].normalise(nested(64)).type).toBeTruthy();
  expect(() => providers[id].normalise(nested(65))).toThrow(/64 levels/);
});

it("XML is refused past the limit of tags and entities", () => {
  const xml = `<OPS_envelope><data_block>${"&lt;".repeat(MAX_XML_TOKENS)}</data_block></OPS_envelope>`;
  expect(() => decodeEnvelope(xml)).toThrow(/more than 1,500,000/);
});

it("a payload is refused if shortening its texts does not bring it under the limit", () => {
  expect(() => shortenPayload({ list: Array(MAX_EVENT_BYTES / 8).fill(1) })).toThrow(/larger than 2 MB/);
});

it("an event is split only past the limit of domains", () => {
  const order = (length: number) => {
    const domains = Array.from({ length }, (_, n) => `n${n}.example`);
    return providers.coldmail.normalise({ event: "mailbox.order.success", eventId: "1", data: { domains } });
  };
  expect(splitByDomains(order(MAX_EVENT_DOMAINS))).toEqual([order(MAX_EVENT_DOMAINS)]);
  const [first, second] = splitByDomains(order(MAX_EVENT_DOMAINS + 1));
  expect(first!.dedupeKey).toBe(order(1).dedupeKey);
  expect(second).toMatchObject({ domains: ["n1000.example"], dedupeKey: `${first!.dedupeKey} part 2` });
});

it("a mail whose headers are too long to check has no sender", async () => {
  const mail = `From: a@opensrs.com\r\n${"X-Filler: x\r\n".repeat(5000)}Authentication-Results: a; dmarc=fail\r\n\r\n`;
  expect((await readMailHeaders(Buffer.from(mail))).from).toBeUndefined();
});

describe("an upload", () => {
  it("is refused at its first item too many, without the rest being read", async () => {
    await expect(split(`[${"{},".repeat(MAX_UPLOAD_EVENTS + 1)} this is never looked at`)).rejects.toThrow(/100,000/);
  });

  it("numbers its lines across blank ones, whatever ends them", async () => {
    expect((await split("\n{}\r\n \r\r\n\n{}")).map(({ place }) => place)).toEqual(["line 2", "line 6"]);
  });
});
