import type { ProviderId } from "@/lib/shared/model/providers";
import { dayFromNow, inOrder, nameserversAt, scene, type Scene } from "./story";
import type { Happening, Subject } from "./types";

type Step = [happening: Happening, daysAgo: number, extra?: Partial<Subject>];

/** A domain that expires in `expiresIn` days, was registered a year before that, and then met with `steps`. */
function held(provider: ProviderId, name: string, expiresIn: number, ...steps: Step[]): Scene[] {
  const all: Step[] = [["registered", 365 - expiresIn], ...steps];
  return all.map(([happening, daysAgo, extra]) =>
    scene(provider, name, happening, daysAgo, { expiresOn: dayFromNow(expiresIn), ...extra }),
  );
}

/** Held, by its events, and yet absent from its provider's list. */
export const VANISHED = { provider: "openprovider", name: "oldmill-antiques.example" } as const;
/** In the same list, with no event to say so. */
export const UNTOLD = "quietacre-farm.example";

/** A domain for every kind of problem, and a few whose trouble is over. */
export function troubles(): Scene[] {
  return inOrder([
    ...held(
      "opusdns",
      "silverline-capital.example",
      140,
      ["unlocked", 0.3],
      ["nameservers_changed", 0.25, { nameservers: nameserversAt("unknown-host.example") }],
      ["transfer_out_started", 0.08],
    ),
    ...held("openprovider", "tidewater-marine.example", 201, ["transfer_out_started", 1.6]),
    ...held(
      "opusdns",
      "bücher-stube.example",
      4,
      ["nameservers_changed", 200, { nameservers: nameserversAt("cloudhost.example") }],
      ["renewal_failed", 0.02, { reason: "Insufficient balance" }],
    ),
    ...held("coldmail", "outreach-desk.example", 9, ["renewal_failed", 0.6, { reason: "The card was declined" }]),
    ...held("opensrs", "hilltop-cabins.example", -3, ["expired", 2.7]),
    ...held("opensrs", "paperkite-toys.example", -52, ["expired", 52], ["deleted", 7]),
    ...held(
      "openprovider",
      "foxglove-events.example",
      -45,
      ["deleted", 9],
      ["restore_failed", 1.2, { reason: "The registry refused the request" }],
    ),
    ...held("dnsimple", "brightside-tutors.example", 19, ["auto_renew_off", 40]),
    ...held("opusdns", "café-lumière.example", 359, ["verification_due", 2.2]),
    ...held("opensrs", "ironbridge-gym.example", 360, ["verification_due", 4.9], ["verification_bounced", 3.4]),
    ...held("opensrs", "moorland-outfitters.example", 348, ["verification_due", 16.5], ["verification_suspended", 1.4]),
    ...held("opensrs", "zugspitz-ferien.example", 250, ["zone_invalid", 0.9]),
    ...held("openprovider", "primebrand-outlet.example", 88, ["dispute_opened", 4.2]),
    ...held(VANISHED.provider, VANISHED.name, 120),
    scene("coldmail", "getgrowth-mail.example", "registration_failed", 0.4, {
      reason: "The name is no longer available",
    }),
    scene("opusdns", "bluebell-nursery.example", "transfer_in_started", 6),
    scene("opusdns", "bluebell-nursery.example", "transfer_in_failed", 1.1, { reason: "The auth code is wrong" }),
    scene("dnsimple", "stonegate-homes.example", "transfer_in_started", 11),

    ...held(
      "opensrs",
      "lighthouse-charters.example",
      -30,
      ["expired", 30],
      ["renewed", 20, { expiresOn: dayFromNow(335) }],
    ),
    ...held("opusdns", "redkite-media.example", 160, ["transfer_out_started", 65], ["transfer_out_cancelled", 63]),
    ...held("openprovider", "westgate-motors.example", 75, ["transfer_out_started", 96], ["transferred_out", 91]),
    ...held("opensrs", "evergreen-gardens.example", 100, ["transferred_out", 24]),
    scene("opusdns", "evergreen-gardens.example", "transfer_in_started", 29),
    scene("opusdns", "evergreen-gardens.example", "transferred_in", 23.9, { expiresOn: dayFromNow(465) }),
  ]);
}
