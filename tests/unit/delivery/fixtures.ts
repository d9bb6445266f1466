import { afterEach, beforeEach } from "vitest";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { ADVICE } from "@/lib/shared/model/problems";
import type { DestinationKindId } from "@/lib/shared/model/destinations";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { testEvent } from "@/lib/delivery/destinations/sample";
import { generateSecret } from "@/lib/delivery/channels/signing";
import type { Notice, NotifiedEvent, SendContext } from "@/lib/delivery/channels/types";
import { startMailServer, type SandboxMailServer } from "@/lib/server/sandbox/mail-server";
import { startReceiver, type Receiver } from "@/lib/server/sandbox/receiver";

export function anEvent(changes: Partial<NotifiedEvent> = {}): NotifiedEvent {
  return {
    ...testEvent("evt_1"),
    provider: "dnsimple",
    source: "webhook",
    connectionId: "con_1",
    connectionName: "Main account",
    externalId: "77",
    type: "domain.renew",
    category: "renewal",
    outcome: "failed",
    severity: "warning",
    summary: "Renewal of orchard.example failed: insufficient balance",
    domains: ["orchard.example"],
    details: [{ label: "Expires", value: "2027-03-01" }],
    occurredAt: "2027-02-01T23:30:00.000Z",
    payload: { name: "domain.renew" },
    ...changes,
  };
}

export function aProblem(changes: Partial<ApiProblem> = {}): ApiProblem {
  return {
    ...ADVICE.renewal_failed,
    id: "prb_1",
    domain: "orchard.example",
    customer: "Orchard Ltd",
    kind: "renewal_failed",
    state: "open",
    severity: "critical",
    dueAt: "2027-03-01T00:00:00.000Z",
    dueOn: "2027-03-01",
    dueIsEstimate: false,
    ...changes,
  } as ApiProblem;
}

export function aNotice(events: NotifiedEvent[] = [anEvent()], changes: Partial<Notice> = {}): Notice {
  return { id: "dlv_1", events: events as Notice["events"], occasion: "live", timeZone: "UTC", ...changes };
}

/** A fresh receiver and mail server for each test, and a way to send to them through any kind. */
export function useServers() {
  const servers = {} as { receiver: Receiver; mail: SandboxMailServer };
  beforeEach(async () => {
    servers.receiver = await startReceiver();
    servers.mail = await startMailServer();
  });
  afterEach(() => Promise.all([servers.receiver.close(), servers.mail.close()]));

  function send(id: DestinationKindId, notice = aNotice(), config: object = {}, context: Partial<SendContext> = {}) {
    const kind = destinationKinds[id];
    const { url = `${servers.receiver.url}/hook` } = config as { url?: string };
    const bot = { botToken: "123:b0t-t0ken-value", chatId: "-100", baseUrl: url };
    const parsed = kind.config.parse({ url, to: "ops@shop.example", ...bot, ...config });
    return kind.send(notice, parsed, {
      secrets: [generateSecret()],
      mailServer: async () => ({
        host: "127.0.0.1",
        port: servers.mail.port,
        security: "none",
        from: "h@shop.example",
      }),
      original: async () => ({ body: Buffer.from("{}"), headers: {} }),
      ...context,
    });
  }

  return { servers, send };
}
