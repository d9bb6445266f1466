import fc from "fast-check";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { CATEGORIES, OUTCOMES, SEVERITIES } from "@/lib/shared/model/events";
import { fieldSchema } from "@/lib/shared/forms/fields";
import { UnreadableError } from "@/lib/providers/errors";
import { PROVIDER_IDS, type ProviderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { bytesOf } from "@/lib/server/sandbox/server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import type { StandIn, Subject } from "@/lib/server/sandbox/types";

const DOMAIN = "xn--bcher-kva.example";
const EXPIRY = "2031-03-01";
const SUBJECT: Subject = { domain: DOMAIN, expiresOn: EXPIRY, at: new Date("2027-01-10T12:00:00Z") };

interface Expectations {
  /** Types that concern the account, and so name no domain. */
  noDomain?: RegExp;
  /** Types that carry only the domain's id. */
  bareId?: RegExp;
  /** Types that state the domain's expiry. */
  withExpiry: RegExp;
  /** Catalogue entries that fit no category. */
  uncategorised?: RegExp;
  unknownType: string;
}

const EXPECTED: Record<ProviderId, Expectations> = {
  opensrs: {
    withExpiry: /^DOMAIN\.(CREATED|REGISTERED|RENEWED|EXPIRED)$/,
    uncategorised: /MESSAGE/,
    unknownType: "DOMAIN.TELEPORTED",
  },
  opusdns: {
    noDomain: /^(BALANCE|VANITY_NS|RAW)/,
    withExpiry: /^RENEWAL\.SUCCESS$/,
    uncategorised: /^(RAW|CLONE)/,
    unknownType: "TELEPORT.SUCCESS",
  },
  openprovider: {
    noDomain: /^testEvent$/,
    withExpiry: /^(registration|incomingTransfer)Completed$/,
    uncategorised: /^messageReceived$/,
    unknownType: "teleportCompleted",
  },
  dnsimple: {
    noDomain: /^(account|contact|name_server|oauth|platform|subscription|template|webhook)/,
    bareId: /^push\./,
    withExpiry: /^(whois_privacy\.|vanity\.|domain\.(?!create|register:|transfer:))/,
    unknownType: "domain.teleport",
  },
  coldmail: { withExpiry: /^domain\.\w+\.success$/, unknownType: "domain.teleport.success" },
};

const standIns = new Map<ProviderId, StandIn>();
for (const id of PROVIDER_IDS) standIns.set(id, await startStandIn[id]());
afterAll(() => Promise.all([...standIns.values()].map((standIn) => standIn.close())));

/** A copy of `value` in which `change` has seen every part, innermost first. */
function rewrite(value: unknown, change: (part: unknown) => unknown): unknown {
  return JSON.parse(JSON.stringify(value), (_, part) => change(part));
}

function isRecord(part: unknown): part is object {
  return typeof part === "object" && part !== null && !Array.isArray(part);
}

describe.each(PROVIDER_IDS)("%s", (id) => {
  const provider = providers[id];
  const standIn = standIns.get(id)!;
  const { noDomain, bareId, withExpiry, uncategorised, unknownType } = EXPECTED[id];
  const types = provider.catalogue.map(({ type }) => type);
  const config = provider.config.parse(standIn.config);

  function read(payload: unknown, resolvedName?: string) {
    const payloads = provider.read(bytesOf(payload));
    expect(payloads).toHaveLength(1);
    return provider.normalise(payloads[0], resolvedName);
  }

  test("its catalogue and its stand-in know the same types, each once and described", () => {
    expect(types.toSorted()).toEqual([...new Set(standIn.types)].sort());
    expect(new Set(provider.catalogue.map(({ group, label }) => `${group} ${label}`)).size).toBe(types.length);
    expect(provider.catalogue.filter(({ description }) => !/^\p{Lu}.+\.$/u.test(description))).toEqual([]);
  });

  test.each(types)("%s is read with its type, domain and expiry", (type) => {
    const payload = standIn.payloadFor(type, SUBJECT);
    const event = read(payload, bareId?.test(type) ? DOMAIN : undefined);
    const named = !noDomain?.test(type);
    expect(event).toMatchObject({ type, domains: named ? [DOMAIN] : [], externalId: expect.any(String) });
    expect(event.facts.expiresOn).toBe(withExpiry.test(type) ? EXPIRY : undefined);
    expect([undefined, SUBJECT.at]).toContainEqual(event.occurredAt);
    expect(event.summary).toMatch(named ? /bücher\.example/ : /^\p{Lu}/u);
    expect(event.summary).not.toMatch(/\.$|\{\}|undefined|Unrecognised/);
    if (!uncategorised?.test(type)) expect(event.category).not.toBe("other");
    if (bareId?.test(type))
      expect(read(payload)).toMatchObject({ domains: [], domainRef: expect.any(String), dedupeKey: event.dedupeKey });
  });

  test("a repeat keeps its key however it is written, and another event has its own", () => {
    for (const type of types) {
      const payload = standIn.payloadFor(type, SUBJECT);
      const reordered = rewrite(payload, (part) =>
        isRecord(part) ? Object.fromEntries(Object.entries(part).reverse()) : part,
      );
      const savedOnWindows = Buffer.from(
        `\uFEFF${JSON.stringify(reordered, null, 2).replaceAll("\n", "\r\n")}`,
        "utf16le",
      );
      expect(read(savedOnWindows).dedupeKey, type).toBe(read(payload).dedupeKey);
      expect(read(standIn.payloadFor(type, SUBJECT)).dedupeKey, type).not.toBe(read(payload).dedupeKey);
    }
  });

  test("an unknown type with extra fields keeps them and its domain, and states no status", () => {
    const event = read({ ...standIn.payloadFor(unknownType, SUBJECT), extra: { depth: [1] } });
    expect(event).toMatchObject({
      type: unknownType,
      category: "other",
      domains: [DOMAIN],
      payload: { extra: { depth: [1] } },
    });
    expect(event.facts.status).toBeUndefined();
  });

  test.each([null, "", 0, "0", "0000-00-00", "2027-02-30", "2027-02-30T00:00:00Z"])(
    "an expiry of %j is left out, and the event kept",
    (expiry) => {
      for (const type of types.filter((each) => withExpiry.test(each))) {
        const event = read(
          rewrite(standIn.payloadFor(type, SUBJECT), (part) =>
            typeof part === "string" && part.startsWith(EXPIRY) ? expiry : part,
          ),
        );
        expect([event.type, event.domains, event.facts.expiresOn]).toEqual([type, [DOMAIN], undefined]);
      }
    },
  );

  test.each(["bücher.example", "BÜCHER.example.", "XN--BCHER-KVA.EXAMPLE"])("%s is the same domain", (domain) => {
    for (const type of types.filter((each) => !noDomain?.test(each) && !bareId?.test(each)))
      expect(read(standIn.payloadFor(type, { ...SUBJECT, domain })).domains, type).toEqual([DOMAIN]);
  });

  test("absent name servers are never a removal", () => {
    for (const type of types) {
      const payload = standIn.payloadFor(type, { ...SUBJECT, nameservers: [] });
      for (const absent of [[], null, "", undefined])
        expect(
          read(rewrite(payload, (part) => (Array.isArray(part) && part.length === 0 ? absent : part))).facts
            .nameservers,
          type,
        ).toBeUndefined();
    }
  });

  test("secrets are masked at any depth, and the original is left alone", () => {
    const secrets = {
      password: "s3cret",
      auth_code: "s3cret",
      apiKey: "s3cret",
      authenticatorSecret: "s3cret",
      eppCode: "s3cret",
    };
    for (const type of types) {
      const payload = rewrite(standIn.payloadFor(type, SUBJECT), (part) =>
        isRecord(part) ? { ...part, ...secrets } : part,
      );
      const before = structuredClone(payload);
      expect(JSON.stringify(provider.normalise(payload)), type).not.toMatch(/s3cret|sandbox-secret/);
      expect(payload).toEqual(before);
    }
  });

  test("a stored payload is read again as the same event, and needs no correction", () => {
    for (const type of [...types, unknownType]) {
      const payload = rewrite(standIn.payloadFor(type, SUBJECT), (part) =>
        isRecord(part) ? { ...part, password: "s3cret", transfer_code: "s3cret" } : part,
      );
      const { dedupeKey, ...event } = read(payload, DOMAIN);
      const stored = JSON.parse(JSON.stringify(event));
      expect(provider.normalise(stored.payload, DOMAIN), type).toMatchObject(event);
      const { category, outcome, severity, summary, facts } = stored;
      const statement = { type, category, outcome, severity, summary, facts };
      if (event.domains.length > 0 && !noDomain?.test(type))
        expect(provider.correctStatement!(statement), type).toEqual(statement);
    }
  });

  test("every warning is of an important type, and people read no machine dates", () => {
    for (const { type, important } of provider.catalogue) {
      const { severity, summary, details } = read(standIn.payloadFor(type, SUBJECT));
      if (severity !== "info") expect(important, type).toBe(true);
      expect(JSON.stringify([summary, details]), type).not.toMatch(/\d{4}-\d\d-\d\d(?![\w-])/);
    }
  });

  test("its form has a field for every setting, and marks the secret ones", () => {
    const { properties = {} } = z.toJSONSchema(provider.config, { io: "input", unrepresentable: "any" });
    const fields = provider.fields.map((field) => fieldSchema.parse(field));
    expect(fields.map(({ name }) => name).sort()).toEqual(Object.keys(properties).sort());
    expect(fields.filter(({ name, secret = false }) => secret !== /key|secret|token|password/i.test(name))).toEqual([]);
    const pasted = Object.fromEntries(Object.entries(standIn.config).map(([name, value]) => [name, ` ${value}\n`]));
    expect(provider.config.parse(pasted)).toEqual(config);
  });

  test("its client offers what its capabilities promise, and there is none without credentials", () => {
    const client = provider.connect?.(config);
    const offered = {
      queue: client?.queue,
      history: client?.queue?.acknowledged,
      registration: client?.webhooks,
      domainList: client?.listDomains,
    };
    expect(provider.capabilities.toSorted()).toEqual(
      Object.entries(offered)
        .flatMap(([name, part]) => (part ? name : []))
        .sort(),
    );
    expect(Boolean(provider.readListRow)).toBe(Boolean(offered.domainList));
    expect(Boolean(client?.readDomain)).toBe(Boolean(offered.domainList));
    expect(Boolean(client?.billing)).toBe(Boolean(provider.balance));
    expect(provider.panelUrl(config)).toMatch(/^https:\/\//);
    const blank = provider.config.safeParse({ useApi: false });
    if (blank.success) expect(provider.connect?.(blank.data) ?? null).toBeNull();
  });

  if (provider.webhook) {
    const { webhook } = provider;
    const verifies = (body: Buffer, headers: Record<string, unknown>) => {
      const kept = Object.fromEntries(webhook.headers.map((name) => [name, headers[name] as string | undefined]));
      return webhook.verify({ body, headers: kept, receivedAt: new Date() }, config).ok;
    };

    test("what the stand-in sends verifies, from the headers that are kept", async () => {
      const receiver = await startReceiver();
      onTestFinished(() => receiver.close());
      standIn.setWebhookUrl(`${receiver.url}/hook`);
      const post = "post" in standIn ? (standIn.post as StandIn["emit"]) : standIn.emit;
      await post(standIn.payloadFor(types[0]!, SUBJECT));
      expect(receiver.requests.map(({ body, headers }) => verifies(body, headers))).toEqual([true]);
    });

    test.each([
      ["an event", bytesOf(standIn.payloadFor(types[0]!, SUBJECT))],
      ["bytes that mean nothing", Buffer.of(0xff, 0, 0x7b)],
    ])("its own signature over %s verifies, and where it signs at all, over nothing else", (_, body) => {
      const headers = webhook.sign(body, config, new Date());
      const unsigned = webhook.headers.length === 0;
      expect(verifies(body, headers)).toBe(true);
      expect(verifies(Buffer.concat([body, Buffer.from(" ")]), headers)).toBe(unsigned);
      expect(verifies(body, {})).toBe(unsigned);
    });
  }

  describe("whatever arrives is an event or is unreadable", () => {
    function check(body: Buffer) {
      try {
        for (const payload of provider.read(body)) {
          const event = provider.normalise(payload);
          expect(CATEGORIES).toContain(event.category);
          expect(OUTCOMES).toContain(event.outcome);
          expect(SEVERITIES).toContain(event.severity);
          expect(event.summary).toMatch(/^.{1,1000}$/u);
          expect(event.dedupeKey).toMatch(/^.{1,500}$/su);
          expect(event.occurredAt?.getTime()).not.toBeNaN();
        }
      } catch (error) {
        if (!(error instanceof UnreadableError)) throw error;
      }
    }

    const options = { seed: 20_270_110, numRuns: 400 };
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(
        "constructor",
        "__proto__",
        "toString",
        "a\nb\0",
        "\ud800",
        "x".repeat(5000),
        1e308,
        { toString: 1 },
        [null],
      ),
    );

    test("any bytes", () => {
      const text = fc.oneof(fc.json(), fc.string({ unit: "binary" })).map((each) => Buffer.from(each));
      const bytes = fc.uint8Array().map((each) => Buffer.from(each));
      fc.assert(fc.property(fc.oneof(text, bytes), check), options);
    });

    test("a real event with parts replaced", () => {
      const payloads = types.map((type) => standIn.payloadFor(type, SUBJECT));
      const damage = fc.array(fc.tuple(fc.nat(30), odd), { minLength: 1, maxLength: 4 }).map((pairs) => new Map(pairs));
      const property = fc.property(fc.constantFrom(...payloads), damage, (payload, replacements) => {
        let index = 0;
        check(bytesOf(rewrite(payload, (part) => (replacements.has(++index) ? replacements.get(index) : part))));
      });
      fc.assert(property, options);
    });

    test.each(["extra", "password"])("a real event nested 100,000 deep under %s", (key) => {
      const withoutId = (name: string, part: unknown) =>
        /^(event_id|eventId|id|request_identifier)$/.test(name) ? undefined : part;
      const start = JSON.stringify(standIn.payloadFor(types[0]!, SUBJECT), withoutId).slice(0, -1);
      check(Buffer.from(`${start},"${key}":${"[".repeat(100_000)}${"]".repeat(100_000)}}`));
    });
  });
});
