import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { describe, expect, test } from "vitest";
import type { Category, Outcome } from "@/lib/shared/model/events";
import { postWebhook } from "@/lib/server/sandbox/server";
import { useHerald, type TestWorkspace } from "../../support/herald";

// The providers' published examples are theirs, so they are not in this repository. PROVIDER_SAMPLES names a folder
// that holds them, one subfolder a provider.
const FOLDER = process.env.PROVIDER_SAMPLES;

type Row = [file: string, domains: string, category: Category, outcome: Outcome, expiresOn?: string];

const ALPHA = "example-alpha.com";
const ALPHA_EXPIRY = "2021-06-05";

// prettier-ignore
const SAMPLES: Row[] = [
  ...["json", "txt"].flatMap((kind): Row[] => [
    [`opensrs/email-domain-created.${kind}`, "domainregistered.com", "registration", "info", "2015-04-01"],
    [`opensrs/email-domain-nameserver-update.${kind}`, "domainregistered.com", "nameservers", "succeeded"],
    [`opensrs/email-transfer-status-change.${kind}`, "domainregistered.com", "transfer_in", "succeeded"],
  ]),
  ["opensrs/poll-reply-expired.xml", "unit-test-single-status-register-1311624340.info", "expiry", "info", "2014-06-19"],
  ["opensrs/poll-reply-registered.xml", "s-tucows-13e97b6ef1b1c.com", "registration", "succeeded", "2015-06-19"],
  ["opensrs/poll-reply-registrant-verification.xml", "tucows-13e97b6ef1b1c.com", "verification", "pending"],
  ["opensrs/poll-reply-renewed.xml", "tucows-13e97b6ef1b1c.com", "renewal", "succeeded", "2016-06-19"],
  ["opensrs/poll-reply-zone-check.xml", "abc-fictional.de", "dns", "failed"],

  ["opusdns/event-inbound-transfer-success.json", "example.com", "transfer_in", "succeeded"],
  ["opusdns/event-legacy-messages.json", "example.com", "registration", "succeeded"],
  ["opusdns/event-outbound-transfer-failure.json", "example.com", "transfer_out", "failed"],
  ["opusdns/event-registration-success.json", "example.com", "registration", "succeeded"],
  ["opusdns/event-verification-case.json", "example.de", "verification", "pending"],
  ["opusdns/fragment-renewal-details.json", "example.com", "renewal", "succeeded", "2027-01-01"],
  ["opusdns/fragment-verification-details.json", "example.com", "verification", "pending"],

  ["openprovider/outgoingTransferCompleted.json", "example.net", "transfer_out", "succeeded"],
  ["openprovider/outgoingTransferCompleted.signed.http", "example.net", "transfer_out", "succeeded"],

  ["dnsimple/account.update/example.http", "", "account", "succeeded"],
  ["dnsimple/account.user_invitation_accept/example.http", "", "account", "succeeded"],
  ["dnsimple/account.user_invite/example.http", "", "account", "succeeded"],
  ["dnsimple/account.user_remove/example.http", "", "account", "succeeded"],
  ["dnsimple/certificate.issue/example.http", "bingo.pizza", "certificate", "succeeded"],
  ["dnsimple/contact.create/example.http", "", "account", "succeeded"],
  ["dnsimple/contact.delete/example.http", "", "account", "succeeded"],
  ["dnsimple/dnssec.create/example.http", "example-20230920163010.com", "dns", "succeeded"],
  ["dnsimple/dnssec.rotation_start/example.http", "example-20230920163010.com", "dns", "pending"],
  ["dnsimple/domain.auto_renewal_disable/example.http", ALPHA, "settings", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.auto_renewal_enable/example.http", ALPHA, "settings", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.create/example.http", "example-beta.com", "settings", "succeeded"],
  ["dnsimple/domain.delegation_change/example.http", ALPHA, "nameservers", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.delete/example.http", "example-delta.com", "account", "info", "2021-06-05"],
  ["dnsimple/domain.register/example.http", ALPHA, "registration", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.register/status-started.http", ALPHA, "registration", "pending"],
  ["dnsimple/domain.registrant_change/example.http", ALPHA, "registrant", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.registrant_change/status-cancelled.http", ALPHA, "registrant", "cancelled", ALPHA_EXPIRY],
  ["dnsimple/domain.registrant_change/status-started.http", ALPHA, "registrant", "pending", ALPHA_EXPIRY],
  ["dnsimple/domain.renew/example.http", ALPHA, "renewal", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.renew/status-cancelled.http", ALPHA, "renewal", "cancelled", "2024-10-12"],
  ["dnsimple/domain.resolution_disable/example.http", ALPHA, "dns", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.resolution_enable/example.http", ALPHA, "dns", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.restore/status-cancelled.http", ALPHA, "restore", "cancelled", "2024-10-12"],
  ["dnsimple/domain.restore/status-started.http", ALPHA, "restore", "pending", "2024-10-12"],
  ["dnsimple/domain.state_change/example.http", ALPHA, "registration", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/domain.transfer/status-started.http", ALPHA, "transfer_in", "pending"],
  ["dnsimple/domain.transfer_lock_enable/example.http", "example.com", "settings", "succeeded", "2024-03-02"],
  ["dnsimple/email_forward.activate/example.http", "hostedzone.com", "mailbox", "succeeded"],
  ["dnsimple/email_forward.create/example.http", "example.zone", "mailbox", "succeeded"],
  ["dnsimple/email_forward.update/example.http", "example.zone", "mailbox", "succeeded"],
  ["dnsimple/subscription.renew/example.http", "", "account", "succeeded"],
  ["dnsimple/webhook.create/example.http", "", "account", "succeeded"],
  ["dnsimple/webhook.delete/example.http", "", "account", "succeeded"],
  ["dnsimple/whois_privacy.disable/example.http", ALPHA, "settings", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/whois_privacy.enable/example.http", ALPHA, "settings", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/whois_privacy.purchase/example.http", ALPHA, "settings", "succeeded", ALPHA_EXPIRY],
  ["dnsimple/zone.create/example.http", "example.zone", "dns", "succeeded"],
  ["dnsimple/zone_record.create/example.http", "example.zone", "dns", "succeeded"],
  ["dnsimple/zone_record.delete/example.http", "example.zone", "dns", "succeeded"],

  ["coldmail/domain.order.failed.json", "norton360.com", "registration", "failed"],
  ["coldmail/domain.order.success.json", "company.com", "registration", "succeeded", "2025-03-08"],
  ["coldmail/domain.renewal.failed.json", "company.com", "renewal", "failed"],
  ["coldmail/domain.renewal.success.json", "company.com", "renewal", "succeeded", "2026-03-08"],
  ["coldmail/mailbox.created.abridged.json", "example.com", "mailbox", "succeeded"],
  ["coldmail/mailbox.order.success.json", "company.com", "mailbox", "succeeded"],
  ["coldmail/prewarmup.order.success.json", "example.com example.org", "mailbox", "succeeded"],
  ["coldmail/subscription.renewal.success.older.json", "", "mailbox", "succeeded"],
];

const NOT_EVENTS = [
  /\/(SOURCES|LICENSE)[^/]*$/,
  /[-.]request\.\w+$/,
  /^dnsimple\/api\//,
  /^opensrs\/(ack|error|get-balance|domains-by-expiredate)-reply/,
  /^opusdns\/(domain|openapi-excerpt)\.json$/,
];

/** A recorded request or mail has headers, a blank line and the body. Any other file is all body. */
function load(file: string) {
  const text = readFileSync(join(FOLDER!, file), "utf8");
  const end = /\.(http|txt)$/.test(file) ? text.indexOf("\n\n") : -1;
  const lines = [...text.slice(0, Math.max(end, 0)).matchAll(/^([\w-]+): (.*)$/gm)];
  const headers = lines.filter(([, name]) => !/^(host|content-length|connection)$/i.test(name!));
  return {
    body: end < 0 ? text : text.slice(end + 2),
    headers: Object.fromEntries(headers.map(([, name, value]) => [name, value])),
  };
}

async function sendToOpusdns(ws: TestWorkspace, file: string, body: string) {
  const { standIn, poll } = await ws.connect("opusdns");
  // A fragment is `event_data` alone, and needs an event around it.
  const type = file.includes("renewal") ? "RENEWAL.SUCCESS" : "VERIFICATION.NOTIFICATION";
  const event = {
    ...(file.includes("fragment") && standIn.payloadFor(type, { domain: "example.com" })),
    ...JSON.parse(body),
  };
  if (!event.object_id.includes(".")) {
    standIn.portfolio.set("example.com", { expiresOn: "2099-01-01", autoRenew: true, locked: true, nameservers: [] });
    standIn.domainIds.set(event.object_id, "example.com");
  }
  await standIn.emit(event);
  await poll();
}

/** Recorded requests go with their own headers. Other webhook bodies are signed by the stand-in. */
async function send(ws: TestWorkspace, file: string) {
  const { body, headers } = load(file);
  const provider = file.split("/")[0];
  if (provider === "opusdns") return sendToOpusdns(ws, file, body);
  if (provider === "opensrs") {
    const { standIn, poll } = await ws.connect(provider);
    await standIn.emit(body);
    return poll();
  }
  if (provider !== "openprovider" && provider !== "dnsimple" && provider !== "coldmail")
    throw new Error(`No provider for ${file}`);
  if (!file.endsWith(".http")) return expect(await (await ws.connect(provider)).standIn.emit(body)).toBe(200);
  const config =
    provider === "dnsimple"
      ? { accessToken: undefined, accountId: String(JSON.parse(body).account.id) }
      : { webhookApiKey: headers.Authorization.replace("Bearer ", ""), signatureSecret: "your_signature_secret" };
  const { webhookUrl } = await ws.connect(provider, { config });
  expect(await postWebhook(webhookUrl, Buffer.from(body), headers)).toBe(200);
}

test.runIf(!FOLDER)("the providers' published samples", ({ skip }) => {
  skip("Set PROVIDER_SAMPLES to the folder that holds them.");
});

describe.runIf(FOLDER)("the providers' published samples", () => {
  const herald = useHerald();

  test("every event sample has an expectation", () => {
    const paths = readdirSync(FOLDER!, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll(sep, "/"));
    const files = paths.filter((path) => /\.(json|jsonl|xml|http|txt|eml)$/.test(path));
    const events = files.filter((file) => !NOT_EVENTS.some((pattern) => pattern.test(file)));
    expect(events.sort()).toEqual(SAMPLES.map(([file]) => file).sort());
  });

  // Many samples share one event id, so each gets a workspace of its own.
  test.for(SAMPLES)("%s", async ([file, names, category, outcome, expiresOn]) => {
    const ws = await herald.workspace();
    await send(ws, file);
    const [stored] = await ws.events(1);
    const event = await ws.get(`/events/${stored!.id}`);
    const domains = names.split(" ").filter(Boolean);
    expect(event).toMatchObject({ domains, category, outcome });
    expect(event.facts.expiresOn).toBe(expiresOn);
    expect(JSON.stringify(event)).not.toMatch(/placeholder|"token":"[^[]|herokuapp\.com\/x/);
    for (const name of domains) expect((await ws.get(`/domains/${name}`)).expiresOn).toBe(expiresOn ?? null);
  });

  test("a subscription that names no domain lands on the one that its order named", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("coldmail");
    for (const name of ["mailbox.order.success", "subscription.renewal.success.older"])
      await standIn.emit(load(`coldmail/${name}.json`).body);
    expect((await ws.events(2)).map(({ domains }) => domains)).toEqual([["company.com"], ["company.com"]]);
  });
});
