import type { ProviderId } from "@/lib/shared/model/providers";
import { dayFromNow, inOrder, nameserversAt, seedEvent, type SeedEvent } from "@/lib/server/sandbox/story";
import type { Happening, Subject } from "@/lib/server/sandbox/types";

type Step = [happening: Happening, daysAgo: number, extra?: Partial<Subject>];

/** A domain that expires in `expiresIn` days, was registered a year before that, and then went through `steps`. */
function registered(provider: ProviderId, name: string, expiresIn: number, ...steps: Step[]): SeedEvent[] {
  const all: Step[] = [["registered", 365 - expiresIn], ...steps];
  return all.map(([happening, daysAgo, extra]) =>
    seedEvent(provider, name, happening, daysAgo, { expiresOn: dayFromNow(expiresIn), ...extra }),
  );
}

/** Its events say that it is in the account, but it disappears from the provider's list. */
export const MISSING_FROM_LIST = { provider: "openprovider", name: "oldmill-antiques.example" } as const;
/** It appears in the same list, with no event. */
export const FOUND_BY_SYNC = "quietacre-farm.example";

/** Its registry has put it on hold, which only the list shows. */
export const ON_HOLD = { provider: "opusdns", name: "ashgrove-pharmacy.example" } as const;

/** Its provider still lists it, though its registry is releasing it. */
export const DELETED_AT_REGISTRY = { provider: "dnsimple", name: "wrenfield-tailors.example", expiresIn: 280 } as const;

/** The spreadsheet gives it a year more than its provider does. */
export const DISPUTED_EXPIRY = { name: "greystone-surveyors.example", expiresIn: 24 } as const;

/** A domain for every kind of problem, a few whose problem is resolved, and a few that only look like a problem. */
export function problemDomains(): SeedEvent[] {
  return inOrder([
    ...registered(
      "opusdns",
      "silverline-capital.example",
      140,
      ["unlocked", 0.3],
      ["nameservers_changed", 0.25, { nameservers: nameserversAt("unknown-host.example") }],
      ["transfer_out_started", 0.08],
    ),
    ...registered("openprovider", "tidewater-marine.example", 201, ["transfer_out_started", 1.6]),
    ...registered(
      "opusdns",
      "bücher-stube.example",
      4,
      ["nameservers_changed", 200, { nameservers: nameserversAt("cloudhost.example") }],
      ["renewal_failed", 0.02, { reason: "Insufficient balance" }],
    ),
    ...registered("coldmail", "outreach-desk.example", 9, ["renewal_failed", 0.6, { reason: "The card was declined" }]),
    ...registered("opensrs", "hilltop-cabins.example", -3, ["expired", 2.7]),
    ...registered("opensrs", "paperkite-toys.example", -52, ["expired", 52], ["deleted", 7]),
    ...registered(
      "openprovider",
      "foxglove-events.example",
      -45,
      ["deleted", 9, { restorableUntil: dayFromNow(21) }],
      ["restore_failed", 1.2, { reason: "The registry refused the request" }],
    ),
    ...registered("openprovider", "larkspur-weddings.example", -1, [
      "deleted",
      1.3,
      { restorableUntil: dayFromNow(38) },
    ]),
    ...registered("coldmail", "prospect-post.example", -4),
    ...registered("opensrs", DISPUTED_EXPIRY.name, DISPUTED_EXPIRY.expiresIn),
    ...registered("opensrs", "millpond-dairy.example", 12, ["renewal_started", 2.5]),
    ...registered("opusdns", "oakhurst-lettings.example", 26, [
      "renewal_started",
      0.7,
      { message: "Top up your balance, or the renewal cannot be completed" },
    ]),
    ...registered("dnsimple", "brightside-tutors.example", 19, ["auto_renew_off", 40]),
    ...registered("opusdns", "café-lumière.example", 359, ["verification_due", 2.2]),
    ...registered("opensrs", "ironbridge-gym.example", 360, ["verification_due", 4.9], ["verification_bounced", 3.4]),
    ...registered(
      "opensrs",
      "moorland-outfitters.example",
      348,
      ["verification_due", 16.5],
      ["verification_suspended", 1.4],
    ),
    ...registered("opensrs", "zugspitz-ferien.example", 250, ["zone_invalid", 0.9]),
    ...registered("openprovider", "primebrand-outlet.example", 88, ["dispute_opened", 4.2]),
    ...registered(ON_HOLD.provider, ON_HOLD.name, 170),
    ...registered(DELETED_AT_REGISTRY.provider, DELETED_AT_REGISTRY.name, DELETED_AT_REGISTRY.expiresIn),
    ...registered(MISSING_FROM_LIST.provider, MISSING_FROM_LIST.name, 120),
    seedEvent("coldmail", "getgrowth-mail.example", "registration_failed", 0.4, {
      reason: "The name is no longer available",
    }),
    seedEvent("opusdns", "bluebell-nursery.example", "transfer_in_started", 6),
    seedEvent("opusdns", "bluebell-nursery.example", "transfer_in_failed", 1.1, { reason: "The auth code is wrong" }),
    seedEvent("dnsimple", "stonegate-homes.example", "transfer_in_started", 11),

    ...registered(
      "opensrs",
      "lighthouse-charters.example",
      -30,
      ["expired", 30],
      ["renewed", 20, { expiresOn: dayFromNow(335) }],
    ),
    ...registered(
      "opusdns",
      "redkite-media.example",
      160,
      ["transfer_out_started", 65],
      ["transfer_out_cancelled", 63],
    ),
    ...registered("openprovider", "westgate-motors.example", 75, ["transfer_out_started", 96], ["transferred_out", 91]),
    ...registered("opensrs", "evergreen-gardens.example", 100, ["transferred_out", 24]),
    // A draft order that a renewal replaced, a mirror of a suspended domain, and a zone whose domain is elsewhere.
    ...registered(
      "opensrs",
      "thornfield-books.example",
      20,
      ["draft_saved", 2.1, { reference: "410000001" }],
      ["renewed", 2, { expiresOn: dayFromNow(385) }],
      ["draft_cleared", 1.999, { reference: "410000001" }],
    ),
    seedEvent("opusdns", "moorland-outfitters.example", "added_from_elsewhere", 10),
    seedEvent("dnsimple", "kingfisher-boats.example", "added_from_elsewhere", 80),
    seedEvent("dnsimple", "kingfisher-boats.example", "routine", 1.5),
    seedEvent("opusdns", "evergreen-gardens.example", "transfer_in_started", 29),
    seedEvent("opusdns", "evergreen-gardens.example", "transferred_in", 23.9, { expiresOn: dayFromNow(465) }),
  ]);
}
