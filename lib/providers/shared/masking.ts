import type { Detail } from "@/lib/shared/model/events";
import { UnreadableError } from "../errors";
import { isObject, listOf, MAX_PAYLOAD_DEPTH, type JsonObject } from "./payload";

export const MASK = "[hidden]";

/** Never change this: dedupe keys are hashes of payloads masked by it. Add new names to `MORE_SECRETS`. */
const FIRST_SECRETS =
  /passw|passphrase|passcode|pwd|secret|token|credential|(api|private|access).?key|auth.?(code|info)|(backup|recovery).?code|(otp|2fa|mfa|two.?factor|authenticator).?(key|seed|code|ur[il])|^(pass|t?otp|2fa|mfa)$/i;

/** The many names of the code that lets a domain be transferred, and other codes that prove who someone is. */
const MORE_SECRETS =
  /(epp|transfer|xfer|auth(ori[sz]ation|entication)?|unlock|security|access|verification|confirmation).?(code|key(?!word)|pin|pw)|^(epp|auth|authori[sz]ation|udai|pin|pw)$|(domain|transfer|epp).?auth$|(support|account).?pin/i;

/** Matches the name of a field whose value is a secret. */
export const SECRET_KEY = new RegExp(`${FIRST_SECRETS.source}|${MORE_SECRETS.source}`, "i");

/** A transfer code quoted in free text, as in a registry's message: "Auth code: x7Kp-2m". */
const QUOTED_CODE =
  /((?:epp|transfer|auth(?:ori[sz]ation)?)[ _-]?(?:code|info|key)"? ?(?:[:=]| is:?) ?"?)([^\s"]{6,200})/gi;

function maskText(text: string): string {
  // In "Wrong auth code: request refused", what follows is an ordinary word.
  return text.replace(QUOTED_CODE, (all, label: string, value: string) =>
    /^\p{L}\p{Ll}+[.,;]?$/u.test(value) ? all : label + MASK,
  );
}

/** Whether an object is about a secret field, as `{name: "eppCode", value}` and `{fields: ["eppCode"], after}` are. */
function namesSecretField({ name, key, field, fields }: JsonObject): boolean {
  return [name, key, field, ...listOf(fields)].some((each) => typeof each === "string" && SECRET_KEY.test(each));
}

interface Rules {
  isSecret(key: string, parent: JsonObject): boolean;
  maskText(text: string): string;
}

const CURRENT: Rules = {
  isSecret: (key, parent) => SECRET_KEY.test(key) || (/^(value|before|after)$/.test(key) && namesSecretField(parent)),
  maskText,
};
const FOR_DEDUPE_KEYS: Rules = { isSecret: (key) => FIRST_SECRETS.test(key), maskText: (text) => text };

function mask(value: unknown, rules: Rules, depth: number): unknown {
  // The payload itself is the first level, at depth 0.
  if (depth >= MAX_PAYLOAD_DEPTH && typeof value === "object" && value !== null)
    throw new UnreadableError(`The payload is nested more than ${MAX_PAYLOAD_DEPTH} levels deep.`);
  if (typeof value === "string") return rules.maskText(value);
  if (Array.isArray(value)) return value.map((item) => mask(item, rules, depth + 1));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const secret = item !== null && item !== "" && typeof item !== "boolean" && rules.isSecret(key, value);
      return [key, secret ? MASK : mask(item, rules, depth + 1)];
    }),
  );
}

/** A copy with every secret hidden, at any depth. Masking it again changes nothing. */
export function maskSecrets(value: unknown): unknown {
  return mask(value, CURRENT, 0);
}

/** The form of a payload that dedupe keys are made from. It stays the same when more is masked. Never show it. */
export function maskForDedupeKey(value: unknown): unknown {
  return mask(value, FOR_DEDUPE_KEYS, 0);
}

/** An event's summary and details with secrets hidden. Those that an earlier release stored can still hold some. */
export function maskWording(summary: string, details: readonly Detail[]): { summary: string; details: Detail[] } {
  const secretChanged = details.some(({ label, value }) => label === "Changed" && SECRET_KEY.test(value));
  return {
    summary: maskText(summary),
    details: details.map(({ label, value }) => ({
      label,
      value: secretChanged && (label === "Before" || label === "After") ? MASK : maskText(value),
    })),
  };
}
