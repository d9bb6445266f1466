import fc from "fast-check";
import { expect, it } from "vitest";
import { raise } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });

const SUMMARIES = [
  "Update of shop.example completed.",
  "The contact of shop.example was updated by Zoë (desk@reseller.example)",
  "Order 4711 failed: 100% of the balance is spent, see https://panel.example/orders?id=4711",
  "DNS record _dmarc of bücher.example was removed; it's \\gone\\",
  `Ærø's "transfer" wasn't approved: ${"x".repeat(60)}`,
];

it("finds exactly the events that hold every piece of text asked for", async () => {
  const ws = await herald.workspace();
  const texts = new Map<string, string>();
  for (const [index, summary] of SUMMARIES.entries()) {
    const event = { summary, type: `herald.kind_${index}`, externalId: `Ref-${index}`, domains: ["quiet.example"] };
    await raise(await herald.workspace(), 1, event);
    const [id] = await raise(ws, 1, event);
    texts.set(id, Object.values(event).join(" ").toLowerCase());
  }
  const piece = fc
    .tuple(fc.constantFrom(...[...texts.values()].flatMap((text) => text.split(" "))), fc.nat(6), fc.nat(12))
    .map(([token, start, length]) => token.slice(start % token.length).slice(0, length + 1))
    // These are also read as the address of a site, and then find its name.
    .filter((text) => !/[/:?@\\]|\.$/.test(text));

  await fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 2 }), async (pieces) => {
      const found = await ws.list(`/events?q=${encodeURIComponent(pieces.join(" ").toUpperCase())}`);
      const wanted = [...texts].filter(([, text]) => pieces.every((one) => text.includes(one)));
      expect(found.map(({ id }) => id).sort()).toEqual(wanted.map(([id]) => id).sort());
    }),
    { seed: 7, numRuns: 150 },
  );
});
