"use client";

import { useQuery } from "@tanstack/react-query";
import { useId, type ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { domainQueries } from "./queries";

const SUGGESTIONS = 8;

export function splitTags(text: string): string[] {
  return text.split(",").flatMap((tag) => tag.trim().toLowerCase() || []);
}

interface TextProps {
  label: string;
  value: string;
  onValueChange: (value: string) => void;
}

/** Tags with commas between them, and the ones already in use to pick from. */
export function TagsField({ label, value, onValueChange, offered }: TextProps & { offered?: string[] }): ReactNode {
  const typed = splitTags(value);
  const last = typed.at(-1) ?? "";
  const isComplete = /,\s*$/.test(value);
  const common = useQuery(domainQueries.labels()).data?.tags ?? [];
  const similar = useQuery(domainQueries.labels({ q: last.slice(0, 50), limit: SUGGESTIONS })).data?.tags ?? [];
  const known = offered ?? [...new Set([...common, ...similar])];
  const begun = isComplete || known.includes(last) ? "" : last;
  const kept = begun ? typed.slice(0, -1) : typed;
  const suggestions = known.filter((tag) => tag.startsWith(begun) && !typed.includes(tag)).slice(0, SUGGESTIONS);

  return (
    <Field label={label}>
      <Input
        value={value}
        placeholder="Separate tags with commas"
        autoCapitalize="none"
        onChange={({ target }) => onValueChange(target.value)}
      />
      {suggestions.length > 0 && (
        <div className="flex flex-wrap gap-1">
          {suggestions.map((tag) => (
            <button
              key={tag}
              type="button"
              onClick={() => onValueChange(`${[...kept, tag].join(", ")}, `)}
              className="h-6 rounded-sm bg-hover px-2 text-xs font-medium text-muted hover:text-fg"
            >
              {tag}
            </button>
          ))}
        </div>
      )}
    </Field>
  );
}

export function CustomerField({
  label,
  value,
  onValueChange,
  placeholder,
  disabled,
}: TextProps & { placeholder?: string; disabled?: boolean }): ReactNode {
  const list = useId();
  const customers = useQuery(domainQueries.labels({ q: value.trim(), limit: SUGGESTIONS })).data?.customers ?? [];
  return (
    <Field label={label}>
      <Input
        list={list}
        value={value}
        maxLength={200}
        placeholder={placeholder}
        disabled={disabled}
        onChange={({ target }) => onValueChange(target.value)}
      />
      <datalist id={list}>
        {customers.map((customer) => (
          <option key={customer} value={customer} />
        ))}
      </datalist>
    </Field>
  );
}
