import { Faults } from "../faults";
import { applyHappening } from "../portfolio";
import { bytesOf, postWebhook, serve } from "../server";
import type { Happening, StandIn, StandInOptions, Subject } from "../types";
import { ACCESS_TOKEN, Account, answer, type DnsimpleFault, type Hook } from "./api";
import { ACCOUNT, envelope, TYPES, type EventSubject } from "./events";

const FAILURES_BEFORE_SUPPRESSION = 15;
const HEADERS = { "content-type": "application/json", "user-agent": `DNSimple-Webhook-Notifier/${"0".repeat(40)}` };
const ROUTINE = [
  "zone_record.create",
  "zone_record.update",
  "certificate.issue",
  "zone_record.delete",
  "email_forward.create",
];

const EVENT_TYPES: Partial<Record<Happening, [name: string, changes?: Partial<EventSubject>]>> = {
  registered: ["domain.register"],
  registration_failed: ["domain.register:cancelled"],
  renewal_started: ["domain.renew:started"],
  renewed: ["domain.renew"],
  renewal_failed: ["domain.renew:cancelled"],
  expired: [
    "domain.state_change",
    { state: "expired", stateChange: { from: "registered", to: "expired", reason: "expiration" } },
  ],
  deleted: [
    "domain.state_change",
    { state: "hosted", stateChange: { from: "expired", to: "hosted", reason: "registration_removed" } },
  ],
  added_from_elsewhere: ["domain.create"],
  restored: ["domain.restore"],
  restore_failed: ["domain.restore:cancelled"],
  transfer_in_started: ["domain.transfer:started"],
  transferred_in: ["domain.transfer"],
  transfer_in_failed: ["domain.transfer:cancelled"],
  transferred_out: [
    "domain.state_change",
    { state: "hosted", stateChange: { from: "registered", to: "hosted", reason: "transfer_out" } },
  ],
  nameservers_changed: ["domain.delegation_change"],
  registrant_changed: ["domain.registrant_change"],
  locked: ["domain.transfer_lock_enable"],
  unlocked: ["domain.transfer_lock_disable"],
  auto_renew_on: ["domain.auto_renewal_enable"],
  auto_renew_off: ["domain.auto_renewal_disable"],
};

export interface DnsimpleStandIn extends StandIn<DnsimpleFault> {
  /** Names that are listed as `hosted` unless they are in the portfolio. A domain that leaves is added. */
  hosted: Set<string>;
  /** The account's webhooks, however they were added. */
  webhookUrls(): string[];
  /** What a person does on DNSimple's Webhooks page. */
  clearSuppression(): void;
}

export async function startDnsimple({ port }: StandInOptions = {}): Promise<DnsimpleStandIn> {
  const account = new Account();
  const faults = new Faults<DnsimpleFault>();
  const server = await serve((request) => answer(request, account, faults), { port, faults });
  let enteredByHand: Hook | undefined;
  let routines = 0;

  function withAccountData(subject: Subject): EventSubject {
    const held = account.portfolio.get(subject.domain);
    const expiresOn = subject.expiresOn ?? held?.expiresOn;
    const state = !held && account.hosted.has(subject.domain) ? "hosted" : undefined;
    return { ...subject, state, expiresOn, autoRenew: held?.autoRenew, domainId: account.idOf(subject.domain) };
  }

  /** Posts to every webhook that is not suppressed, and gives the newest one's status. Only 200 is a success. */
  async function emit(payload: unknown): Promise<number> {
    let status = 0;
    if (faults.applies("suppressed")) return status;
    for (const hook of account.hooks.filter(({ suppressedAt }) => !suppressedAt)) {
      status = await postWebhook(hook.url, bytesOf(payload), HEADERS);
      hook.failuresInARow = status === 200 ? 0 : hook.failuresInARow + 1;
      if (hook.failuresInARow >= FAILURES_BEFORE_SUPPRESSION) hook.suppressedAt = new Date().toISOString();
    }
    return status;
  }

  return {
    provider: "dnsimple",
    config: { accessToken: ACCESS_TOKEN, accountId: String(ACCOUNT.id), baseUrl: server.url },
    types: TYPES,
    portfolio: account.portfolio,
    hosted: account.hosted,
    faults,
    setWebhookUrl(url) {
      account.hooks = account.hooks.filter((hook) => hook !== enteredByHand && hook.url !== url);
      enteredByHand = account.addHook(url);
    },
    webhookUrls: () => account.hooks.map(({ url }) => url),
    clearSuppression() {
      for (const hook of account.hooks) Object.assign(hook, { suppressedAt: null, failuresInARow: 0 });
    },
    payloadFor: (type, subject) => envelope(type, withAccountData(subject)),
    emit,
    async tell(happening, subject) {
      const before = withAccountData(subject);
      applyHappening(account.portfolio, happening, subject);
      if (["deleted", "transferred_out", "added_from_elsewhere"].includes(happening))
        account.hosted.add(subject.domain);
      const current = account.portfolio.has(subject.domain) ? withAccountData(subject) : before;
      const [name, changes] =
        happening === "routine" ? [ROUTINE[routines++ % ROUTINE.length]] : (EVENT_TYPES[happening] ?? []);
      if (!name) return 0;
      await emit(envelope(name, { ...current, ...changes }));
      return 1;
    },
    waiting: () => [],
    close: () => server.close(),
  };
}
