import { receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { PROVIDER_IDS, SENDER_NAMES, type ProviderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { startImapServer, type SandboxImapServer } from "@/lib/server/sandbox/imap-server";
import { startMailServer, type SandboxMailServer } from "@/lib/server/sandbox/mail-server";
import { startReceiver, type Receiver } from "@/lib/server/sandbox/receiver";
import { serve } from "@/lib/server/sandbox/server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import type { SeedEvent } from "@/lib/server/sandbox/story";
import type { StandIn } from "@/lib/server/sandbox/types";
import { startViewer } from "@/lib/server/sandbox/viewer";
import { until, untilMessagesRead, type Call } from "./client";

export interface Account {
  connectionId: string;
  standIn: StandIn;
  webhookUrl?: string;
}

/** The sandbox, with a connection to each stand-in. */
export interface Sandbox {
  accounts: Record<ProviderId, Account>;
  mail: SandboxMailServer;
  /** Where event emails arrive. */
  imap: SandboxImapServer;
  receiver: Receiver;
  /** Refuses everything, to show retries and recovery. */
  brokenReceiver: Receiver;
  viewerUrl: string;
  /** Makes the stand-ins report past events, and waits until Herald has read them all. */
  seed(events: readonly SeedEvent[]): Promise<void>;
  close(): Promise<void>;
}

const POLL_SECONDS = 10;

async function connect(call: Call, provider: ProviderId): Promise<Account> {
  const standIn: StandIn = await startStandIn[provider]();
  const body = { provider, name: SENDER_NAMES[provider], config: standIn.config, pollSeconds: POLL_SECONDS };
  const { id, webhookUrl } = await call("POST /api/v1/connections", { body });
  return { connectionId: id, standIn, webhookUrl: webhookUrl ?? undefined };
}

export async function startSandbox(call: Call): Promise<Sandbox> {
  const [mail, imap, receiver, brokenReceiver] = await Promise.all([
    startMailServer(),
    startImapServer(),
    startReceiver(),
    startReceiver(),
  ]);
  brokenReceiver.answerWith(502, {}, "Bad gateway");
  const viewer = await startViewer(mail.messages, receiver.requests);
  const accounts = {} as Record<ProviderId, Account>;
  for (const provider of PROVIDER_IDS) accounts[provider] = await connect(call, provider);
  const connected = Object.values(accounts);
  const polled = connected.filter(({ standIn }) => providers[standIn.provider].capabilities.includes("queue"));

  // Some providers put no time in a webhook, so past ones reach the receive function through this, with the clock set back.
  let clock = new Date();
  const backdatingServer = await serve(({ url, body, headers }) =>
    receiveWebhook({
      token: url.pathname.split("/").at(-1) ?? "",
      body,
      headers,
      address: "127.0.0.1",
      receivedAt: clock,
    }),
  );
  function sendWebhooksTo(origin?: string): void {
    for (const { standIn, webhookUrl } of connected)
      if (webhookUrl) standIn.setWebhookUrl(new URL(new URL(webhookUrl).pathname, origin ?? webhookUrl).href);
  }

  async function seed(events: readonly SeedEvent[]): Promise<void> {
    const isPolled = (seedEvent: SeedEvent): boolean => polled.includes(accounts[seedEvent.provider]);
    sendWebhooksTo(backdatingServer.url);
    // The queues fill last and all at once, so that one poll finds the whole of each.
    for (const seedEvent of [...events.filter((one) => !isPolled(one)), ...events.filter(isPolled)]) {
      clock = seedEvent.at;
      await accounts[seedEvent.provider].standIn.tell(seedEvent.happening, seedEvent);
    }
    sendWebhooksTo();
    for (const { connectionId } of polled)
      await call("POST /api/v1/connections/{id}/poll", { params: { id: connectionId } });
    await until("the queues to drain", () => polled.every(({ standIn }) => standIn.waiting().length === 0));
    await untilMessagesRead(call);
  }

  const servers = [
    mail,
    imap,
    receiver,
    brokenReceiver,
    viewer,
    backdatingServer,
    ...connected.map(({ standIn }) => standIn),
  ];
  return {
    accounts,
    mail,
    imap,
    receiver,
    brokenReceiver,
    viewerUrl: viewer.url,
    seed,
    close: async () => void (await Promise.all(servers.map((server) => server.close()))),
  };
}
