import type { ProviderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import type { Provider } from "@/lib/providers/types";
import { seededRandom } from "@/lib/server/sandbox/random";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow, nameserversAt } from "@/lib/server/sandbox/story";
import type { Subject } from "@/lib/server/sandbox/types";

/** With no API credentials, so that Herald calls nobody. The peers check the same Openprovider secrets. */
export const CONFIGS = {
  openprovider: { webhookApiKey: "bench-webhook-key", signatureSecret: "bench-signature-secret" },
  dnsimple: {},
  coldmail: { apiKey: "bench-partner-key" },
} satisfies Partial<Record<ProviderId, object>>;
export type Sender = keyof typeof CONFIGS;

const WORDS =
  "amber birch cedar delta ember fjord grove haven inlet jade koi lumen moss north oak pine quay reef sage tide".split(
    " ",
  );

/** The same name for the same number. Each first word starts one name in twenty. */
export function domainName(index: number): string {
  return `${WORDS[index % 20]}-${WORDS[Math.floor(index / 20) % 20]}${index.toString(36)}.example`;
}

export type Compose = (type: string, subject: Subject) => Buffer;

/** Makes whole HTTP requests for `path`, each a new event, shaped by the sandbox and signed as the provider signs. */
export async function makeComposer(sender: Sender, path: string): Promise<Compose> {
  const standIn = await startStandIn[sender]();
  await standIn.close();
  const provider: Provider = providers[sender];
  return (type, subject) => {
    const body = Buffer.from(JSON.stringify(standIn.payloadFor(type, subject)));
    const headers = {
      host: "127.0.0.1",
      ...provider.webhook?.sign(body, CONFIGS[sender], new Date()),
      "content-length": body.length,
    };
    const head = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    return Buffer.concat([Buffer.from(`POST ${path} HTTP/1.1\r\n${head.join("")}\r\n`), body]);
  };
}

export function makeSubject(index: number, at?: Date): Subject {
  return {
    domain: domainName(index),
    at,
    expiresOn: dayFromNow(1 + (index % 365)),
    nameservers: nameserversAt("host.example"),
  };
}

/** Openprovider events for 10,000 domains: a third register one, and the rest update one. */
export function everydayRequests(compose: Compose, count: number): Buffer[] {
  const random = seededRandom(count);
  return Array.from({ length: count }, (_, index) =>
    compose(index % 3 === 0 ? "registrationCompleted" : "updateCompleted", makeSubject(random.between(0, 9999))),
  );
}
