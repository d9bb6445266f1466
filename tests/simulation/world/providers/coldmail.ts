import { DAY, isoTime, MINUTE } from "../time";
import type { Occasion, Registrar } from "../types";

const ID_LETTERS = "ABCDEFGHJKMNPQRSTVWXYZ0123456789";

/** Its events for an expiry are unconfirmed, so the world sends none. */
function event({ change, at, after }: Occasion): [name: string, data: object] | null {
  const domain = { domainId: `D${after.id}`, domainName: after.name };
  const order = { orderId: `O${after.order}`, price: 12.5 };
  const expiry = isoTime(after.expiresAt);

  switch (change) {
    case "registered":
      return ["domain.order.success", { ...domain, ...order, creationTime: isoTime(at), expiryDate: expiry }];
    case "order_refused":
      return ["domain.order.failed", { ...order, domainName: after.name, message: "Domain unavailable" }];
    case "renewed":
      return ["domain.renewal.success", { ...domain, years: 1, expireOn: expiry }];
    case "renewal_refused":
      return ["domain.renewal.failed", { ...domain, years: 1, error: "Insufficient wallet balance" }];
    case "routine": {
      const period = { periodStart: isoTime(at), periodEnd: isoTime(at + 30 * DAY) };
      const subscription = { subscriptionId: `S${after.id}`, workspaceType: "GOOGLE", quantity: 2, autoRenew: true };
      return [
        "subscription.renewal.success",
        { ...subscription, ...period, domainId: domain.domainId, domain: after.name, subscriptionStatus: "ACTIVE" },
      ];
    }
    default:
      return null;
  }
}

export const coldmail: Registrar = {
  terms: { renewsEarly: 0, deadlineEarly: 0, grace: 7, redemption: 0 },
  attempts: [0, MINUTE / 2, 5 * MINUTE],
  announces: ["registered", "renewed", "renewal_refused"],
  lists: [],
  messages(occasion) {
    const found = event(occasion);
    if (!found) return [];
    const data = { userId: "U1", userEmail: "customer@example.com", ...found[1] };
    return [JSON.stringify({ event: found[0], eventId: occasion.random.text(28, ID_LETTERS), data })];
  },
  row: () => null,
};
