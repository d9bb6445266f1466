"use client";

import { useState, type ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Input, Select, Switch, Textarea } from "@/components/ui/input";
import { Disclosure } from "@/components/ui/page";
import type { Field as FieldDescription } from "@/lib/shared/forms/fields";
import { asPairs, asText, isShown, type FieldValues } from "./field-values";
import { PairsInput } from "./pairs-input";

interface ControlProps {
  field: FieldDescription;
  value: unknown;
  stored: boolean;
  onChange: (value: unknown) => void;
}

function Control({ field, value, stored, onChange }: ControlProps): ReactNode {
  const props = {
    name: field.name,
    value: asText(value),
    "aria-required": field.required && !stored,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  const placeholder = stored && value !== null ? "Set. Leave blank to keep it." : field.placeholder;
  switch (field.type) {
    case "switch":
      return <Switch checked={value === true} onCheckedChange={onChange} />;
    case "pairs":
      return <PairsInput label={field.label} pairs={asPairs(value)} onChange={onChange} />;
    case "select":
      return (
        <Select {...props} options={field.options}>
          {!field.options?.some((option) => option.value === props.value) && <option value="">Choose…</option>}
        </Select>
      );
    case "list":
      return <Textarea {...props} placeholder={placeholder} spellCheck={false} />;
    case "textarea":
      return (
        <Textarea {...props} placeholder={placeholder} spellCheck={false} rows={6} className="font-mono sm:text-xs" />
      );
    default:
      return (
        <Input
          {...props}
          // A secret address stays readable while it is pasted, so that a wrong one can be seen.
          type={field.secret && field.type === "text" ? "password" : "text"}
          inputMode={field.type === "number" ? "numeric" : field.type}
          autoComplete={field.secret ? "new-password" : "off"}
          autoCapitalize="none"
          spellCheck={false}
          placeholder={placeholder}
        />
      );
  }
}

function StoredNote({ field, value, onChange }: Omit<ControlProps, "stored">): ReactNode {
  const removed = value === null;
  return (
    <span className="block">
      {removed && "It will be removed when you save. "}
      {!removed && field.type === "pairs" && "Set. Leave blank to keep them. "}
      <button type="button" className="min-h-6 link" onClick={() => onChange(removed ? undefined : null)}>
        {removed ? "Keep it" : "Remove the stored value"}
      </button>
    </span>
  );
}

interface GeneratedFieldsProps {
  fields: readonly FieldDescription[];
  values: FieldValues;
  onChange: (values: FieldValues) => void;
  /** By field name. One about an item, such as `to.1`, shows under its field. */
  errors?: Record<string, string>;
  /** Names of the secret fields that already have a stored value. */
  storedSecrets?: readonly string[];
  /** More controls for the folded part. */
  advanced?: ReactNode;
}

export function GeneratedFields({
  fields,
  values,
  onChange,
  errors = {},
  storedSecrets = [],
  advanced,
}: GeneratedFieldsProps): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const shown = fields.filter((field) => isShown(field, values));
  const folded = shown.filter((field) => field.advanced);

  function errorOf({ name }: FieldDescription): string | undefined {
    return Object.entries(errors).find(([path]) => path === name || path.startsWith(`${name}.`))?.[1];
  }

  function render(field: FieldDescription): ReactNode {
    const stored = storedSecrets.includes(field.name);
    const removable = stored && !field.required;
    const control = {
      field,
      value: values[field.name],
      onChange: (value: unknown) => onChange({ ...values, [field.name]: value }),
    };
    const help = field.help ?? (field.type === "list" ? "One on each line." : undefined);
    return (
      <Field
        key={field.name}
        label={field.label}
        error={errorOf(field)}
        inline={field.type === "switch"}
        optional={!field.required && !field.expected && field.type !== "switch" && field.type !== "select"}
        help={
          removable ? (
            <>
              {help}
              <StoredNote {...control} />
            </>
          ) : (
            help
          )
        }
      >
        <Control {...control} stored={stored} />
      </Field>
    );
  }

  return (
    <div className="flex flex-col gap-4">
      {shown.filter((field) => !field.advanced).map(render)}
      {(folded.length > 0 || advanced) && (
        <Disclosure
          summary="Advanced"
          open={unfolded || folded.some(errorOf)}
          onToggle={(event) => setUnfolded(event.currentTarget.open)}
        >
          {folded.map(render)}
          {advanced}
        </Disclosure>
      )}
    </div>
  );
}
