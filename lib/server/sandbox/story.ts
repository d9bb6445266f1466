import { domainToASCII } from "node:url";
import type { ProviderId } from "@/lib/shared/model/providers";
import { DAY, HOUR } from "@/lib/shared/text/dates";
import { seededRandom, type Random } from "./random";
import type { Happening, Subject } from "./types";

/** One thing that happens at one provider. */
export interface SeedEvent extends Subject {
  provider: ProviderId;
  happening: Happening;
  at: Date;
}

const FIRST_WORDS =
  "amber birch cedar coastal copper fern granite harbour juniper lantern maple meadow northwind orchard pebble quarry river saffron summit willow".split(
    " ",
  );
const SECOND_WORDS =
  "bakery books brewing clinic cycles dental design florist joinery kitchen legal logistics optics physio pottery roasters studio travel vets yoga".split(
    " ",
  );
const SHARES: Record<ProviderId, number> = { opensrs: 95, opusdns: 70, openprovider: 50, dnsimple: 45, coldmail: 20 };
const HOSTS = ["cloudhost.example", "sitebuilder.example", "edge-dns.example"];

export function dayFromNow(days: number): string {
  return new Date(Date.now() + days * DAY).toISOString().slice(0, 10);
}

/** Something that happened `daysAgo` days ago. */
export function seedEvent(
  provider: ProviderId,
  name: string,
  happening: Happening,
  daysAgo: number,
  extra: Partial<Subject> = {},
): SeedEvent {
  return { provider, domain: domainToASCII(name), happening, at: new Date(Date.now() - daysAgo * DAY), ...extra };
}

export function nameserversAt(host: string): string[] {
  return [`ns1.${host}`, `ns2.${host}`];
}

function lifeOf(provider: ProviderId, name: string, random: Random): SeedEvent[] {
  const age = 12 + random.next() * 345;
  const expiresOn = dayFromNow(365 - age);
  const step = (happening: Happening, daysAgo: number, extra?: Partial<Subject>): SeedEvent =>
    seedEvent(provider, name, happening, daysAgo, { expiresOn, ...extra });
  const since = (): number => 1 + random.next() * (age - 2);
  const roll = random.next();
  const events: SeedEvent[] = [];
  if (roll < 0.12 && provider !== "coldmail") {
    events.push(step("transfer_in_started", age + 5, { expiresOn: undefined }), step("transferred_in", age));
  } else if (roll < 0.55 && provider !== "openprovider") {
    const earlier = { expiresOn: dayFromNow(-age) };
    events.push(step("registered", age + 365, earlier));
    if (roll < 0.17) events.push(step("renewal_failed", age + 3, { ...earlier, reason: "Insufficient balance" }));
    events.push(step("renewed", age + 1));
  } else {
    events.push(step("registered", age));
    if (roll > 0.88) events.push(step("verification_due", age - HOUR / DAY), step("verified", age - 1));
  }
  if (random.next() < 0.3)
    events.push(step("nameservers_changed", since(), { nameservers: nameserversAt(random.pick(HOSTS)) }));
  for (let count = random.between(0, 2); count > 0; count--) events.push(step("routine", since()));
  // The last weeks get more events, as they are what the charts show.
  if (random.next() < 0.45) events.push(step("routine", 0.5 + random.next() * Math.min(age - 2, 29)));
  return events;
}

/** An uneventful year for 280 domains, oldest first. */
export function ordinaryYear(): SeedEvent[] {
  const random = seededRandom(2026);
  const names = FIRST_WORDS.flatMap((first) =>
    SECOND_WORDS.map((second) => `${first}${random.pick(["", "", "-"])}${second}.example`),
  );
  const takeName = (): string => names.splice(random.between(0, names.length - 1), 1).join();
  return inOrder(
    Object.entries(SHARES).flatMap(([provider, count]) =>
      Array.from({ length: count }, () => lifeOf(provider as ProviderId, takeName(), random)).flat(),
    ),
  );
}

export function inOrder(events: readonly SeedEvent[]): SeedEvent[] {
  return events.toSorted((a, b) => a.at.getTime() - b.at.getTime());
}
