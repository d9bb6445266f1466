import { seededRandom } from "@/lib/sandbox/random";
import type { Call } from "./client";

const CUSTOMERS = ["Food and drink group", "Health partners", "Trades co-operative", "Leisure holdings", "Own sites"];

/** Customers and tags, as a reseller would have set them. */
export async function labelDomains(call: Call, domains: readonly string[]): Promise<void> {
  const random = seededRandom(7);
  const owners = domains.map((name) => ({ name, customer: random.pick(CUSTOMERS), share: random.next() }));
  const names = (test: (owner: (typeof owners)[number]) => boolean): string[] =>
    owners.filter(test).map(({ name }) => name);
  const changes = [
    ...CUSTOMERS.map((customer) => ({ customer, names: names((owner) => owner.customer === customer) })),
    { addTags: ["key account"], names: [...names(({ share }) => share < 0.1), "silverline-capital.example"] },
    { addTags: ["managed DNS"], names: names(({ share }) => share > 0.75) },
  ];
  for (const body of changes) await call("POST /api/v1/domains/labels", { body });
}

/** What people do in a day: a note, an acknowledgement, a snooze. */
export async function workTheInbox(call: Call): Promise<void> {
  await call("POST /api/v1/domains/{name}/notes", {
    params: { name: "bücher-stube.example" },
    body: { text: "The customer has paid for another year. Top up the balance, then renew by hand." },
  });
  await call("POST /api/v1/events/ack", {
    body: { filter: { domain: "tidewater-marine.example" }, note: "The customer confirmed that they asked for this." },
  });
}
