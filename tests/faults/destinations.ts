import { Webhook } from "standardwebhooks";
import type { SandboxMailServer } from "@/lib/server/sandbox/mail-server";
import { serve } from "@/lib/server/sandbox/server";
import type { Client } from "../support/client";
import { afterRun } from "./waiting";

/** The ends of the domain names that each mail destination is told about. */
export const MAILED = "5.example";
export const DIGESTED = "00.example";

export interface Arrival {
  at: number;
  webhookId: string;
  type: string;
  source: string;
  domain?: string;
}

export type Destinations = Awaited<ReturnType<typeof addDestinations>>;

/** A webhook for everything, an email list for a tenth of the events, and a daily digest for a hundredth. */
export async function addDestinations(api: Client, mail: SandboxMailServer) {
  const arrivals: Arrival[] = [];
  /** By domain, the arrivals of the event that its provider reported. */
  const reported = new Map<string, Arrival[]>();

  const receiver = await serve(({ headers, body }) => {
    const signed = headers as Record<string, string>;
    const { type, data } = new Webhook(secret).verify(body, signed) as {
      type: string;
      data: { source: string; domains: string[] };
    };
    const [domain = ""] = data.domains;
    const arrival = { at: Date.now(), webhookId: signed["webhook-id"]!, type, source: data.source, domain };
    arrivals.push(arrival);
    if (["webhook", "poll"].includes(data.source)) reported.set(domain, [...(reported.get(domain) ?? []), arrival]);
    return { status: 200 };
  });
  afterRun(receiver.close);

  const add = (kind: string, name: string, config: object, rules = {}) =>
    api.post("/destinations", { kind, name, config, notifyOn: "all", ...rules });
  const { secret } = await add("webhook", "Everything", { url: receiver.url });
  await add("email", "List", { to: ["list@example.com"] }, { domainPatterns: [`*${MAILED}`] });
  // Half a day away, so that the digest falls due only when the run says so.
  const daily = { schedule: "daily", digestHour: (new Date().getUTCHours() + 12) % 24 };
  await add("email", "Digest", { to: ["digest@example.com"] }, { ...daily, domainPatterns: [`*${DIGESTED}`] });

  const mailTo = (address: string) => mail.messages.filter(({ recipients }) => recipients.includes(address));
  return {
    arrivals,
    reported,
    digests: () => mailTo("digest@example.com"),
    mailed: () => new Set(mailTo("list@example.com").flatMap(({ text }) => text?.match(/[\w-]+\.example\b/g) ?? [])),
  };
}
