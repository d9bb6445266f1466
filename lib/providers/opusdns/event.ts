import { registrationOf, toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { UnreadableError } from "../errors";
import { MASK, maskForDedupeKey, maskSecrets } from "../shared/masking";
import { isObject, listOf, objectOf, textOf, type JsonObject } from "../shared/payload";

/** An event, read from either the current or the legacy shape. */
export interface OpusdnsEvent {
  payload: JsonObject;
  type?: string;
  subtype?: string;
  objectType: string;
  objectId?: string;
  /** False for a contact, a host or the account: what happens to those says nothing of a domain's state. */
  aboutDomain: boolean;
  domains: string[];
  domainRef?: string;
  message?: string;
  error: { code?: string; detail?: string };
  details: JsonObject;
  /** The part of a domain update that this event reports. */
  part: JsonObject;
}

const OTHER_OBJECTS = ["CONTACT", "HOST", "ACCOUNT", "VANITY_NS_SET"];

/** Never change this: dedupe keys depend on it. `maskSecrets` knows more names. */
const SECRET_FIELD = /auth|passw|secret/i;

function codeOf(value: unknown): string | undefined {
  return typeof value === "string" ? textOf(value)?.toUpperCase() : undefined;
}

function partOf(payload: JsonObject): JsonObject {
  const details = objectOf(objectOf(payload.event_data).details);
  return isObject(details.part) ? details.part : details;
}

/** A new auth code would stand under `after`, a key that does not look secret. */
function hideChangedSecrets(payload: JsonObject): void {
  const part = partOf(payload);
  if (!listOf(part.fields).some((field) => SECRET_FIELD.test(textOf(field) ?? ""))) return;
  for (const side of ["before", "after"]) if (part[side]) part[side] = MASK;
}

/** What identifies an event that has no id. Acknowledging it must not make it a new one. */
export function contentOf(raw: unknown): string {
  const payload = objectOf(maskForDedupeKey(raw));
  hideChangedSecrets(payload);
  return JSON.stringify({ ...payload, acknowledged_on: undefined });
}

function messagesIn(data: JsonObject): Pick<OpusdnsEvent, "message" | "error"> {
  const legacy = listOf(data.messages).map(objectOf);
  const error = isObject(data.error) ? data.error : (legacy.find(({ status }) => status === "error") ?? {});
  return {
    message: textOf(data.message) ?? textOf(legacy.flatMap(({ message }) => textOf(message) ?? []).join("; ")),
    error: { code: textOf(error.code), detail: textOf(error.detail) ?? textOf(error.message) },
  };
}

function domainsOf(objectType: string, objectId: string | undefined, details: JsonObject): string[] {
  const name = toDomainName(objectId);
  if (objectType === "HOST") return toDomainNames([name && registrationOf(name)]);
  return toDomainNames([(OTHER_OBJECTS.includes(objectType) ? undefined : name) ?? details.domain_name]);
}

export function parseEvent(raw: unknown, resolvedName?: string): OpusdnsEvent {
  if (!isObject(raw)) throw new UnreadableError("An OpusDNS event must be a JSON object.");
  const type = codeOf(raw.type);
  // Problem replies have a `type` too, so that alone does not make an event.
  if (!isObject(raw.event_data) && !(type && (textOf(raw.event_id) ?? codeOf(raw.subtype))))
    throw new UnreadableError("This is not an OpusDNS event: it has no event_data object, and no id with a type.");

  const payload = objectOf(maskSecrets(raw));
  const data = objectOf(payload.event_data);
  const details = objectOf(data.details);
  hideChangedSecrets(payload);

  const objectType = codeOf(payload.object_type) ?? "RAW";
  const objectId = textOf(payload.object_id);
  const isDomainId = objectType === "DOMAIN" ? !toDomainName(objectId) : /^dom(ain)?_[^_.]+$/.test(objectId ?? "");
  const named = domainsOf(objectType, objectId, details);
  return {
    payload,
    type,
    subtype: codeOf(payload.subtype),
    objectType,
    objectId,
    aboutDomain: !OTHER_OBJECTS.includes(objectType),
    domains: named.length > 0 ? named : toDomainNames([resolvedName]),
    domainRef: textOf(details.domain_id) ?? (isDomainId ? objectId : undefined),
    ...messagesIn(data),
    details,
    part: partOf(payload),
  };
}

/** The fields that a domain update touched. */
export function changedFields({ part }: OpusdnsEvent): string[] {
  return listOf(part.fields).flatMap((field) => textOf(field) ?? []);
}
