import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import type { StandIn } from "@/lib/server/sandbox/types";
import { expect, test, watchConsole } from "../support/browsing";
import { MARKED_DOMAIN, MARKUP, markedPayloads } from "../support/markup";

// Tracing copies each of these long pages, which takes longer than the test.
test.use({ trace: "off" });

test("markup in every provider field, and in what people type, is text in pages", async ({
  page,
  herald,
  api,
  closing,
}) => {
  test.slow();
  const receiver = await closing(startReceiver());
  receiver.answerWith(500, { "content-type": "text/html" }, MARKUP);
  const destination = await api.post("/destinations", { kind: "webhook", name: MARKUP, config: { url: receiver.url } });
  const connections: string[] = [];
  for (const provider of PROVIDER_IDS) {
    const standIn = await closing<StandIn>(startStandIn[provider]());
    const { id } = await api.post("/connections", { provider, name: MARKUP, config: standIn.config });
    for (const body of [JSON.stringify(markedPayloads(standIn)), `{"cut short${MARKUP}`])
      await api.call("POST", `/connections/${id}/uploads`, body);
    connections.push(id);
  }
  await expect.poll(async () => (await api.get("/messages?status=pending")).data, { timeout: 60_000 }).toEqual([]);
  await api.patch("/workspace", { name: MARKUP });
  await api.patch("/me", { name: MARKUP });
  await api.post("/api-keys", { name: MARKUP, scope: "read" });
  await api.patch(`/domains/${MARKED_DOMAIN}`, { customer: MARKUP });
  await api.post(`/domains/${MARKED_DOMAIN}/notes`, { text: MARKUP });
  const [problem] = await api.list(`/problems?domain=${MARKED_DOMAIN}`);
  await api.patch(`/problems/${problem.id}`, { assigneeId: (await api.get("/me")).user.id, note: MARKUP });
  const events = await api.list("/events?source=upload");
  await api.post("/events/ack", { filter: { domain: MARKED_DOMAIN, source: "upload" }, note: MARKUP });
  await api.post("/events/replay", { ids: [events[0].id], destinationIds: [destination.id] });
  await expect.poll(async () => (await api.get(`/destinations/${destination.id}`)).lastError).toBeTruthy();
  const [delivery] = await api.list(`/deliveries?eventId=${events[0].id}`);

  // Of each provider, the event with the most fields that its panel shows.
  const marks = (event: object) => JSON.stringify(event).split("<img").length;
  const richest = PROVIDER_IDS.map(
    (id) => events.filter(({ provider }) => provider === id).sort((a, b) => marks(b) - marks(a))[0],
  );
  const paths = [
    ...[
      "/",
      "/inbox?view=all",
      "/problems",
      `/problems/${problem.id}`,
      "/domains",
      `/domains/${MARKED_DOMAIN}`,
      "/connections",
    ],
    ...["/notifications", "/destinations", `/destinations/${destination.id}`, `/deliveries?delivery=${delivery.id}`],
    ...["/settings/members", "/settings/api-keys", "/settings/audit", `/connections/${connections[0]}`],
    ...richest.map(({ id }) => `/inbox?view=all&domain=${MARKED_DOMAIN}&event=${id}`),
    `/messages?message=${(await api.get(`/events/${richest[0].id}`)).messageId}`,
  ];
  const complaints = watchConsole(page);
  // Watched all along, so that an element which comes and goes is caught too.
  await page.addInitScript(() => {
    const check = () => document.querySelector("[onerror], img[src=x]") && console.error("Markup became an element");
    new MutationObserver(check).observe(document, { childList: true, subtree: true });
  });
  for (const path of paths) {
    await page.goto(herald.url + path);
    await expect(page.getByRole("main").getByText(MARKUP).first(), path).toBeAttached();
    await expect(page.getByRole("status", { name: "Loading" }), path).toHaveCount(0);
  }
  expect(complaints).toEqual([]);

  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<b onerror></b>"));
  await expect.poll(() => complaints.join()).toContain("Markup became an element");
});
