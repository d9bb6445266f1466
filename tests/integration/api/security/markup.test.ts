import { expect, test } from "vitest";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { db } from "@/lib/infra/db/database";
import { useMailServer } from "../../../support/deliveries";
import { useHerald } from "../../../support/herald";
import { MARKUP, markedPayloads } from "../../../support/markup";

const herald = useHerald();

const LAYOUT = new Set("!doctype html head meta title style body div h1 p br table tr td a".split(" "));
const TEMPLATES = { subjectTemplate: "{{ event.summary }}", bodyTemplate: "{{ event.type }} {{ event | json }}" };

/** Checks one mail, and says whether it showed the markup. */
function showsAsText({ html, text }: { html?: string | false; text?: string }): boolean {
  const tags = [...String(html).matchAll(/<\/?([^\s>]*)/g)].map(([, name]) => name!);
  expect(tags.filter((name) => !LAYOUT.has(name))).toEqual([]);
  for (const [, link] of String(html).matchAll(/href="([^"]*)"/g)) expect(new URL(link!).origin).toBe(herald.url);
  const shown = String(html)
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  expect(shown.includes(MARKUP)).toBe(text!.includes(MARKUP));
  return shown.includes(MARKUP);
}

test.each(PROVIDER_IDS)("markup in every field of every %s event is text in mail", async (provider) => {
  const ws = await herald.workspace();
  const mail = await useMailServer(ws);
  await ws.post("/destinations", {
    kind: "email",
    name: "Team",
    config: { to: ["team@example.com"] },
    notifyOn: "all",
  });
  const { id, standIn, poll } = await ws.connect(provider, { name: `Account ${provider}` });
  const payloads = markedPayloads(standIn);
  for (const payload of payloads) await standIn.emit(payload);
  if (standIn.waiting().length > 0) await poll();
  const where = { connectionId: id, source: { in: ["webhook", "poll"] } };
  await expect.poll(() => db().message.count({ where })).toBe(payloads.length);
  await ws.settled();
  const events = await db().event.findMany({ where, select: { id: true } });
  expect(events.length).toBeGreaterThanOrEqual(standIn.types.length);

  // A burst is mailed as one list, so each event's own mail is taken from the preview, which composes the same.
  let showing = 0;
  for (const { id: eventId } of events)
    showing += Number(showsAsText(await ws.post("/destinations/preview", { config: {}, eventId })));
  expect(showing).toBeGreaterThan(0);
  const templated = await ws.post("/destinations/preview", { config: TEMPLATES, eventId: events[0]!.id });
  expect(templated.problem).toBeUndefined();
  showsAsText(templated);

  await expect
    .poll(async () => {
      const owed = { workspaceId: ws.id, status: "pending" };
      return (await db().delivery.updateMany({ where: owed, data: { dueAt: new Date(0) } })).count;
    })
    .toBe(0);
  expect(mail.messages.length).toBeGreaterThan(0);
  for (const message of mail.messages) showsAsText(message);
});
