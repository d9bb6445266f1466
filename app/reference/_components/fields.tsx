import type { ReactNode } from "react";
import { Disclosure } from "@/components/ui/page";
import { variantsOf } from "@/lib/api/openapi/reading";
import type { JsonSchema } from "@/lib/api/openapi/schemas";
import { plural } from "@/lib/shared/text/strings";
import { Prose } from "./marks";

export interface FieldRow {
  name: string;
  schema: JsonSchema;
  required?: boolean;
  description?: string;
}

/** A list stands for its items. */
function innerOf(schema: unknown): JsonSchema[] {
  return variantsOf(schema).flatMap((one) => (one.type === "array" ? innerOf(one.items) : [one]));
}

/** The fields of an object, or of the objects in a list. Only a request has fields that are `required`. */
export function rowsOf(schema: unknown, as: "request" | "reply"): FieldRow[] {
  const rows = innerOf(schema).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties as Record<string, JsonSchema>).map(([name, field]) => ({
      name,
      schema: field,
      required: as === "request" && required.includes(name),
      description: field.description,
    })),
  );
  return rows.filter(({ name }, index) => rows.findIndex((row) => row.name === name) === index);
}

function typeOf(schema: unknown): string {
  const names = variantsOf(schema).map(({ type = "any", format, items }) =>
    type === "array" ? `${typeOf(items)} list` : format === "date-time" ? "time" : type,
  );
  return [...new Set(names)].join(" or ");
}

function limitsOf(schema: JsonSchema): string[] {
  const limits = variantsOf(schema).flatMap(({ maxLength, maxItems, minimum = 0, maximum = Infinity }) => [
    maxLength && `up to ${plural(maxLength, "character")}`,
    maxItems && `up to ${plural(maxItems, "item")}`,
    maximum < Number.MAX_SAFE_INTEGER && `${minimum} to ${maximum.toLocaleString("en")}`,
  ]);
  return [...limits, "default" in schema && `default ${JSON.stringify(schema.default)}`].filter(
    (limit) => typeof limit === "string",
  );
}

export function Fields({ rows, as }: { rows: FieldRow[]; as: "request" | "reply" }): ReactNode {
  return (
    <ul className="divide-y border-t">
      {rows.map(({ name, schema, required, description }) => {
        const values = innerOf(schema).flatMap((one) => one.enum ?? (one.const === undefined ? [] : [one.const]));
        const children = rowsOf(schema, as);
        return (
          <li key={name} className="flex flex-col gap-1 py-2">
            <p className="flex flex-wrap items-baseline gap-x-2 text-xs">
              <code className="text-sm font-semibold">{name}</code>
              <span className="text-faint">{[typeOf(schema), ...limitsOf(schema)].join(" · ")}</span>
              {required && <span className="font-medium text-accent-text">required</span>}
            </p>
            <Prose text={description} />
            <Prose className="leading-6" text={values.map((value) => `\`${value}\``).join(" ")} />
            {children.length > 0 && (
              <Disclosure summary={plural(children.length, "field")}>
                <div className="pl-4.5">
                  <Fields rows={children} as={as} />
                </div>
              </Disclosure>
            )}
          </li>
        );
      })}
    </ul>
  );
}
