import { seededRandom } from "@/lib/server/sandbox/random";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import type { Call } from "./client";
import { SSO_PERSON } from "./single-sign-on";
import type { Login } from "./two-step";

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

/** Two colleagues, and an invitation that is still open. `anonymous` is not signed in. */
export async function inviteColleagues(call: Call, anonymous: Call, support: Login): Promise<void> {
  for (const { name, role, email, password } of [
    { name: "Support", role: "member", ...support },
    { name: "Accounts", role: "viewer", email: "accounts@example.com", password: randomToken() },
  ] as const) {
    const { url } = await call("POST /api/v1/invitations", { body: { email, role } });
    const token = new URL(url).searchParams.get("token") ?? "";
    await anonymous("POST /api/v1/invitations/accept", { body: { token, name, password } });
  }
  await call("POST /api/v1/invitations", { body: { email: SSO_PERSON.email, role: "admin" } });
}

/** What people do in a day: a note, an acknowledgement, a snooze, a replay. */
export async function workTheInbox(call: Call): Promise<void> {
  await call("POST /api/v1/domains/{name}/notes", {
    params: { name: "bücher-stube.example" },
    body: { text: "The customer has paid for another year. Top up the balance, then renew by hand." },
  });
  await call("POST /api/v1/events/ack", {
    body: { filter: { domain: "tidewater-marine.example" }, note: "The customer confirmed that they asked for this." },
  });
  const { data: failed } = await call("GET /api/v1/problems", { query: { kind: "registration_failed" } });
  await call("POST /api/v1/problems/snooze", {
    body: {
      ids: failed.map(({ id }) => id),
      until: fromNow(3 * DAY).toISOString(),
      note: "The customer is choosing another name.",
      acknowledge: true,
    },
  });
  await call("POST /api/v1/events/replay", { body: { filter: { domain: "westgate-motors.example" } } });
}

/** Some problems have an assignee, and a word on where they stand. */
export async function shareProblems(call: Call): Promise<void> {
  const { data: people } = await call("GET /api/v1/problems/assignees");
  const [support, owner] = [true, false].map((isSupport) =>
    people.find(({ name }) => (name === "Support") === isSupport),
  );
  for (const [kind, assignee, text] of [
    ["possible_hijack", owner, "Left a voicemail for their finance director. No answer yet."],
    ["renewal_failed", support, "Accounts has been asked to sort out the payment today."],
    ["verification_due", support, undefined],
    ["dispute_open", owner, "The complaint has gone to the customer’s solicitor."],
  ] as const) {
    const [problem] = (await call("GET /api/v1/problems", { query: { kind } })).data;
    if (!problem || !assignee) continue;
    const params = { id: problem.id };
    await call("PATCH /api/v1/problems/{id}", { params, body: { assigneeId: assignee.id } });
    if (text) await call("POST /api/v1/problems/{id}/comments", { params, body: { text } });
  }
}
