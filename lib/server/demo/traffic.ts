import { seededRandom } from "@/lib/server/sandbox/random";
import { dayFromNow, nameserversAt } from "@/lib/server/sandbox/story";
import type { Happening, Subject } from "@/lib/server/sandbox/types";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import type { Sandbox } from "./accounts";

const EVERY_MS = 12 * SECOND;
const HAPPENINGS: readonly Happening[] = [
  "routine",
  "routine",
  "renewed",
  "renewed",
  "nameservers_changed",
  "registered",
];

/** Keeps everyday events coming for `domains`, until the returned function is called. */
export function keepEventsComing({ accounts }: Sandbox, domains: ReadonlySet<string>): () => void {
  const random = seededRandom(Date.now());
  const timer = setInterval(() => {
    const { standIn } = random.pick(Object.values(accounts));
    const happening = random.pick(HAPPENINGS);
    const [domain, { expiresOn }] = random.pick([...standIn.portfolio].filter(([name]) => domains.has(name)));
    const subjects: Partial<Record<Happening, Subject>> = {
      registered: {
        domain: domain.replace(".", `-${random.pick(["shop", "online", "group", "app"])}.`),
        expiresOn: dayFromNow(365),
      },
      renewed: { domain, expiresOn: new Date(Date.parse(expiresOn) + 365 * DAY).toISOString().slice(0, 10) },
      nameservers_changed: { domain, expiresOn, nameservers: nameserversAt(`host-${random.between(1, 9)}.example`) },
    };
    void standIn.tell(happening, subjects[happening] ?? { domain, expiresOn });
  }, EVERY_MS);
  return () => clearInterval(timer);
}
