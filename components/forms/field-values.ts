import type { Field } from "@/lib/shared/forms/fields";

/** A form's values while they are being edited, by field name. */
export type FieldValues = Record<string, unknown>;
export type Pair = [name: string, value: string];

export function initialValues(fields: readonly Field[], stored: FieldValues = {}): FieldValues {
  return Object.fromEntries(
    fields.map((field) => {
      const firstOption = field.type === "select" && field.required ? field.options?.[0]?.value : undefined;
      return [field.name, stored[field.name] ?? field.defaultValue ?? firstOption];
    }),
  );
}

export function isShown({ showWhen }: Field, values: FieldValues): boolean {
  return !showWhen || (values[showWhen.field] ?? false) === showWhen.equals;
}

export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.join("\n");
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

/** Stored pairs are an object. While edited they are rows, which may be blank or repeat a name. */
export function asPairs(value: unknown): Pair[] {
  if (Array.isArray(value)) return value as Pair[];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).map(([name, text]) => [name, asText(text)]);
}

function toConfigValue(field: Field, value: unknown): unknown {
  if (value === null) return null;
  if (field.type === "switch") return value === true;
  if (field.type === "pairs") {
    const pairs = asPairs(value).filter(([name, text]) => name.trim() || text.trim());
    if (field.secret && pairs.length === 0) return undefined;
    return Object.fromEntries(pairs.map(([name, text]) => [name.trim(), text]));
  }
  const text = asText(value);
  if (field.type === "list") return text.split(/[\n,;]/).flatMap((item) => item.trim() || []);
  if (text.trim() === "") return field.secret ? undefined : null;
  // Text that is no number is sent as it is, for the server to say what is wrong with it.
  return field.type === "number" && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The `config` to send. Hidden and untouched fields and blank secrets are left out; null clears a stored value. */
export function toConfig(fields: readonly Field[], values: FieldValues): FieldValues {
  return Object.fromEntries(
    fields
      .filter((field) => isShown(field, values) && values[field.name] !== undefined)
      .map((field): [string, unknown] => [field.name, toConfigValue(field, values[field.name])])
      .filter(([, value]) => value !== undefined),
  );
}
