import { receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { PROVIDER_IDS, SENDER_NAMES, type ProviderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { startImapServer, type SandboxImapServer } from "@/lib/server/sandbox/imap-server";
import { startMailServer, type SandboxMailServer } from "@/lib/server/sandbox/mail-server";
import { startReceiver, type Receiver } from "@/lib/server/sandbox/receiver";
import { serve } from "@/lib/server/sandbox/server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import type { Scene } from "@/lib/server/sandbox/story";
import type { StandIn } from "@/lib/server/sandbox/types";
import { startViewer } from "@/lib/server/sandbox/viewer";
import { until, untilMessagesRead, type Call } from "./client";

export interface Account {
  connectionId: string;
  standIn: StandIn;
  webhookUrl?: string;
}

/** The sandbox, with a connection to each stand-in. */
export interface Stage {
  accounts: Record<ProviderId, Account>;
  mail: SandboxMailServer;
  /** Where event emails arrive. */
  imap: SandboxImapServer;
  receiver: Receiver;
  /** Refuses everything, to show retries and recovery. */
  brokenReceiver: Receiver;
  viewerUrl: string;
  /** Has the providers report past scenes, and waits until Herald has read them all. */
  play(scenes: readonly Scene[]): Promise<void>;
  close(): Promise<void>;
}

const POLL_SECONDS = 10;

async function connect(call: Call, provider: ProviderId): Promise<Account> {
  const standIn: StandIn = await startStandIn[provider]();
  const body = { provider, name: SENDER_NAMES[provider], config: standIn.config, pollSeconds: POLL_SECONDS };
  const { id, webhookUrl } = await call("POST /api/v1/connections", { body });
  return { connectionId: id, standIn, webhookUrl: webhookUrl ?? undefined };
}

export async function setStage(call: Call): Promise<Stage> {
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
  const everyone = Object.values(accounts);
  const polled = everyone.filter(({ standIn }) => providers[standIn.provider].capabilities.includes("queue"));

  // Some providers put no time in a webhook, so past ones reach the receive function through this, with the clock set back.
  let clock = new Date();
  const timeMachine = await serve(({ url, body, headers }) =>
    receiveWebhook({
      token: url.pathname.split("/").at(-1) ?? "",
      body,
      headers,
      address: "127.0.0.1",
      receivedAt: clock,
    }),
  );
  function sendWebhooksTo(origin?: string): void {
    for (const { standIn, webhookUrl } of everyone)
      if (webhookUrl) standIn.setWebhookUrl(new URL(new URL(webhookUrl).pathname, origin ?? webhookUrl).href);
  }

  async function play(scenes: readonly Scene[]): Promise<void> {
    const isPolled = (scene: Scene): boolean => polled.includes(accounts[scene.provider]);
    sendWebhooksTo(timeMachine.url);
    // The queues fill last and all at once, so that one poll finds the whole of each.
    for (const scene of [...scenes.filter((one) => !isPolled(one)), ...scenes.filter(isPolled)]) {
      clock = scene.at;
      await accounts[scene.provider].standIn.tell(scene.happening, scene);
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
    timeMachine,
    ...everyone.map(({ standIn }) => standIn),
  ];
  return {
    accounts,
    mail,
    imap,
    receiver,
    brokenReceiver,
    viewerUrl: viewer.url,
    play,
    close: async () => void (await Promise.all(servers.map((server) => server.close()))),
  };
}
