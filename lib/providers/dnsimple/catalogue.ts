import { meaningOf, type Operation, type Stage } from "../shared/meaning";
import type { CatalogueEntry } from "../types";
import { KINDS } from "./kinds";

/** What follows the colon in a name. The bare name means completed. */
export const STATES = new Map<string | undefined, Stage>([
  [undefined, "succeeded"],
  ["started", "pending"],
  ["cancelled", "cancelled"],
  ["failed", "failed"],
]);

export const OPERATIONS = new Map<string, { operation: Operation; noun: string }>([
  ["domain.register", { operation: "registration", noun: "Registration" }],
  ["domain.renew", { operation: "renewal", noun: "Renewal" }],
  ["domain.transfer", { operation: "transfer_in", noun: "Transfer in" }],
  ["domain.restore", { operation: "restore", noun: "Restore" }],
  ["domain.registrant_change", { operation: "registrant", noun: "Registrant change" }],
]);

export function fillIn(sentence: string, subject: string): string {
  const filled = sentence.replace("{}", () => subject);
  return sentence.startsWith("{}") ? filled.replace(/^a(n?) /, "A$1 ") : filled;
}

const operationEntries = [...OPERATIONS].flatMap(([name, { operation, noun }]) =>
  [...STATES].map(([state, stage]): CatalogueEntry => ({
    type: state ? `${name}:${state}` : name,
    group: "Registrar",
    label: `${noun} ${state ?? "completed"}`,
    description: `${meaningOf(operation, stage, ["a domain"]).summary.replace(/^a /, "A ")}.`,
    important: true,
    // The envelope allows `:failed`, but DNSimple lists it for none of these.
    ...(stage === "failed" && { unconfirmed: true }),
  })),
);

const STATE_CHANGE_NOTE = " DNSimple reports an expiry or a transfer away only through this event.";

export const catalogue: readonly CatalogueEntry[] = [
  ...operationEntries,
  ...KINDS.map(({ type, group, label, sentence, important, unconfirmed }) => ({
    type,
    group,
    label,
    description: `${fillIn(sentence, "a domain")}.${type === "domain.state_change" ? STATE_CHANGE_NOTE : ""}`,
    important: important ?? false,
    ...(unconfirmed && { unconfirmed }),
  })),
];
