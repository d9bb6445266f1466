import type { HoldingState } from "./holding";
import { compareStamps, follows, type Mark, type Marks, type Stamp } from "./observations";
import { HOUR } from "@/lib/shared/text/dates";

const WINDOW = 72 * HOUR;
/** Registrars announce a new domain's first name servers as a change. */
const SETTLING_IN = HOUR;

export interface Sign extends Stamp {
  group: "lock" | "control" | "transfer";
  words: string;
}

/** The statement that brought the present value, unless that value is merely the first one seen in a list. */
function lastChange<Value>(marks: readonly Mark<Value>[] = []): { mark: Stamp; earlier: string[] } | undefined {
  const texts = marks.map(({ value }) => String(value));
  const index = texts.findIndex((text) => text !== texts[0]);
  const mark = index < 0 ? marks.findLast(({ listed }) => !listed) : marks[index - 1];
  return mark && { mark, earlier: index < 0 ? [] : texts.slice(index) };
}

function nameserverChange(marks: Marks): Stamp | undefined {
  const change = lastChange(marks.nameservers);
  const unspecified = marks.nameserversChanged?.[0];
  const putBack = change?.earlier.includes(String(marks.nameservers?.[0]?.value));
  const mark = follows(unspecified, change?.mark) ? unspecified : putBack ? undefined : change?.mark;
  const arrived = marks.arrived?.[0];
  const first = mark === unspecified || change?.earlier.length === 0;
  return mark && first && arrived && mark.at - arrived.at < SETTLING_IN ? undefined : mark;
}

/** Signs of different kinds that came close together and have not been undone, oldest first. */
export function signsOfHijack({ marks, leaving, values }: HoldingState): Sign[] {
  const unlocked = values.transferLock?.value === false ? lastChange(marks.transferLock)?.mark : undefined;
  const candidates: [Stamp | undefined, Sign["group"], string][] = [
    [unlocked, "lock", "transfer lock removed"],
    [nameserverChange(marks), "control", "name servers changed"],
    [marks.registrantChanged?.[0], "control", "registrant changed"],
    [leaving, "transfer", "transfer out begun"],
  ];
  const signs = candidates.flatMap(([stamp, group, words]) =>
    stamp && follows(stamp, marks.arrived?.[0]) ? [{ ...stamp, group, words }] : [],
  );
  return signs
    .filter((sign) => signs.some((other) => other.group !== sign.group && Math.abs(other.at - sign.at) <= WINDOW))
    .sort(compareStamps);
}
