import { createHash, randomBytes } from "node:crypto";
import { DAY } from "@/lib/shared/text/dates";
import { expiryOf } from "../portfolio";
import type { Subject } from "../types";

type Data = Record<string, unknown>;

/** 28 capitals and digits; the same for the same seed. */
function idOf(seed: string = randomBytes(16).toString("hex")): string {
  return createHash("sha256").update(seed).digest("hex").slice(0, 28).toUpperCase();
}

function stamp(subject: Subject, daysLater: number = 0): string {
  return new Date((subject.at?.getTime() ?? Date.now()) + daysLater * DAY).toISOString();
}

const domain = (subject: Subject): Data => ({ domainId: idOf(subject.domain), domainName: subject.domain });
const subscriptionId = (subject: Subject): string => idOf(`subscription ${subject.domain}`);
const mailbox = (subject: Subject): Data => ({ mailboxId: idOf(), email: `outreach@${subject.domain}` });

function credentials(): Data {
  const made = (): string => `sandbox-secret-${randomBytes(6).toString("hex")}`;
  return { password: made(), appPassword: made(), authenticatorSecret: made() };
}

function subscription(status: string): (subject: Subject) => Data {
  return (subject) => ({
    subscriptionId: subscriptionId(subject),
    domainId: idOf(subject.domain),
    domain: subject.domain,
    workspaceType: "GOOGLE",
    quantity: 2,
    periodStart: stamp(subject),
    periodEnd: stamp(subject, 30),
    autoRenew: status !== "EXPIRED" && status !== "CANCELLED",
    description: "Monthly mailboxes",
    subscriptionStatus: status,
  });
}

/** Where the provider publishes no fields, those of the nearest published event stand in. */
const SHAPES = new Map<string, (subject: Subject) => Data>(
  Object.entries({
    "domain.order.success": (subject) => ({
      ...domain(subject),
      orderId: idOf(),
      creationTime: stamp(subject),
      expiryDate: `${expiryOf(subject)}T23:59:59Z`,
      price: 12.5,
    }),
    "domain.order.failed": (subject) => ({
      domainName: subject.domain,
      orderId: idOf(),
      message: subject.reason ?? "Domain unavailable",
      price: 12.5,
    }),
    "domain.renewal.success": (subject) => ({
      ...domain(subject),
      years: 1,
      expireOn: `${expiryOf(subject)}T23:59:59.000Z`,
    }),
    "domain.renewal.failed": (subject) => ({
      ...domain(subject),
      years: 1,
      error: subject.reason ?? "Insufficient wallet balance",
    }),
    "domain.grace_period": domain,
    "domain.expired": domain,
    "mailbox.order.success": (subject) => ({
      ...domain(subject),
      subscriptionId: subscriptionId(subject),
      orderId: idOf(),
      workspaceType: "GOOGLE",
      creationTime: stamp(subject),
      expiryDate: stamp(subject, 30),
      price: 7,
      quantity: 2,
    }),
    "mailbox.order.failed": (subject) => ({
      ...domain(subject),
      orderId: idOf(),
      message: subject.reason ?? "Provisioning failed",
    }),
    "mailbox.created": (subject) => ({ orderId: idOf(), ...mailbox(subject), ...credentials() }),
    "mailbox.updated": (subject) => ({ ...mailbox(subject), updatedFields: credentials() }),
    "mailbox.exported": mailbox,
    "mailbox.warmup.started": mailbox,
    "mailbox.warmup.removed": mailbox,
    "subscription.renewing": subscription("RENEWING"),
    "subscription.renewal.success": subscription("ACTIVE"),
    "subscription.renewal.failed": subscription("PAST_DUE"),
    "subscription.past_due": subscription("PAST_DUE"),
    "subscription.expired": subscription("EXPIRED"),
    "subscription.cancelled": subscription("CANCELLED"),
    "subscription.updated": subscription("ACTIVE"),
    "prewarmup.order.success": (subject) => ({
      orderId: idOf(),
      serviceProvider: "GOOGLE",
      mailboxDetails: [
        {
          domain: subject.domain,
          subscriptionId: subscriptionId(subject),
          preWarmedUpMailboxes: [
            {
              ...mailbox(subject),
              ...credentials(),
              isAdmin: true,
              warmingUpFrom: stamp(subject, -21),
              expiryDate: stamp(subject, 30),
            },
          ],
        },
      ],
    }),
    "prewarmup.order.failed": (subject) => ({
      orderId: idOf(),
      mailboxDetails: [{ domain: subject.domain }],
      message: subject.reason ?? "None in stock",
    }),
    "dns-record.updated": (subject) => ({
      domainName: subject.domain,
      action: "UPDATE",
      record: { type: "TXT", host: "@", value: "v=spf1 -all" },
    }),
  } satisfies Record<string, (subject: Subject) => Data>),
);

export const TYPES = [...SHAPES.keys()];

export function envelope(event: string, subject: Subject): Data {
  const data = (SHAPES.get(event) ?? domain)(subject);
  return { event, eventId: idOf(), data: { userId: idOf("customer"), userEmail: "owner@customer.example", ...data } };
}
