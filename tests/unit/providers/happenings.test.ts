import { afterAll, expect, test } from "vitest";
import { providers } from "@/lib/providers/registry";
import type { NormalisedEvent } from "@/lib/providers/types";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import type { Happening, StandIn } from "@/lib/server/sandbox/types";
import { PROVIDER_IDS, type ProviderId } from "@/lib/shared/model/providers";

const receiver = await startReceiver();
const standIns: StandIn[] = await Promise.all(PROVIDER_IDS.map((id) => startStandIn[id]()));
for (const standIn of standIns) standIn.setWebhookUrl(receiver.url);
afterAll(() => Promise.all([receiver, ...standIns].map((server) => server.close())));

/** The events by which a provider reports a happening, through its webhook or its queue. */
async function eventsFor(standIn: StandIn, happening: Happening) {
  const provider = providers[standIn.provider];
  await standIn.tell(happening, { domain: "shop.example", nameservers: ["ns.host.example"] });
  const bodies = receiver.requests.splice(0).map(({ body }) => body);
  const queue = provider.connect?.(provider.config.parse(standIn.config))?.queue;
  for await (const { items } of queue?.waiting() ?? []) {
    for (const { id, body } of items) {
      bodies.push(body);
      await queue!.ack(id!);
    }
  }
  return bodies.flatMap((body) => provider.read(body)).map((payload) => provider.normalise(payload));
}

/** These say that something happened to the domain, and not what. */
const VAGUE = ["DOMAIN.CREATED", "updateCompleted"];

function isImportant(id: ProviderId, { type }: NormalisedEvent) {
  return providers[id].catalogue.find((entry) => entry.type === type)!.important;
}

test.each<[Happening, string, boolean, RegExp]>([
  ["registered", "info", true, /^X was registered$/],
  ["registration_failed", "warning", true, /^Registration of X (failed: |was cancelled$)/],
  ["renewal_started", "info", true, /^Renewal (of|order for) X is under way/],
  ["renewed", "info", true, /^X was renewed$/],
  ["renewal_failed", "critical", true, /^Renewal of X (failed: |was cancelled$)/],
  ["expired", "critical", true, /^X has expired/],
  ["deleted", "critical", true, /^X was deleted/],
  ["restore_failed", "critical", true, /^Restore of X (failed: |was cancelled$)/],
  ["transfer_in_started", "info", true, /^Incoming transfer of X is /],
  ["transferred_in", "info", true, /^X was transferred in$/],
  ["transfer_in_failed", "warning", true, /^Incoming transfer of X (failed: |was cancelled$)/],
  ["transfer_out_started", "critical", true, /^Outgoing transfer of X is under way/],
  ["transferred_out", "critical", true, /^X was transferred away$/],
  ["transfer_out_cancelled", "info", false, /^Outgoing transfer of X was cancelled/],
  ["nameservers_changed", "warning", true, /^Name servers of X changed to ns\.host\.example$/],
  [
    "registrant_changed",
    "warning",
    true,
    /^(The registrant of X was changed|Change of registrant for X is under way)$/,
  ],
  ["locked", "info", true, /^Transfer lock added to X$/],
  ["unlocked", "warning", true, /^Transfer lock removed from X$/],
  ["auto_renew_on", "info", true, /^Auto-renew turned on for X$/],
  ["auto_renew_off", "warning", true, /^Auto-renew turned off for X$/],
  ["verification_due", "warning", true, /^Registrant verification for X is required/],
  ["verification_suspended", "critical", true, /^Registrant verification for X is overdue/],
  ["verified", "info", true, /^Registrant verification for X was completed$/],
])("%s is %s at every provider, with one importance and wording", async (happening, severity, important, wording) => {
  let compared = 0;
  for (const standIn of standIns) {
    const event = (await eventsFor(standIn, happening)).find(({ type }) => !VAGUE.includes(type));
    if (!event) continue;
    compared++;
    expect([event.severity, isImportant(standIn.provider, event)], standIn.provider).toEqual([severity, important]);
    expect(event.summary.replace("shop.example", "X"), standIn.provider).toMatch(wording);
  }
  expect(compared).toBeGreaterThan(1);
});

test.each<[ProviderId, string]>([
  ["opusdns", "RENEWAL.NOTIFICATION"],
  ["opusdns", "INBOUND_TRANSFER.NOTIFICATION"],
  ["opusdns", "MODIFICATION.NOTIFICATION"],
  ["opusdns", "CLONE.NOTIFICATION"],
  ["opusdns", "RAW"],
  ["openprovider", "registrationPending"],
  ["openprovider", "messageReceived"],
])("%s's message in %s is in the summary, and is a warning if it asks for action", (id, type) => {
  const standIn = standIns.find(({ provider }) => provider === id)!;
  for (const [message, severity] of [
    ["Please top up your balance", "warning"],
    ["The registry has received the request", "info"],
  ] as const) {
    const event = providers[id].normalise(
      standIn.payloadFor(type, { domain: "shop.example", message, reason: message }),
    );
    expect(event).toMatchObject({ severity, summary: expect.stringContaining(message) });
    expect(isImportant(id, event)).toBe(true);
  }
});
