import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/input";
import { formatDay } from "@/lib/shared/text/format-day";
import {
  CODE_PAGES,
  type CodePage,
  DATE_ORDER_LABELS,
  type DateOrder,
  FIELDS,
  type ImportField,
} from "@/lib/shared/model/imports";
import type { Choices, Preview } from "./queries";

const LABELS: Record<ImportField, string> = { name: "Domain", expiry: "Expiry", tags: "Tags", customer: "Customer" };

interface ImportChoicesProps {
  preview: Preview;
  choices: Choices;
  onChange: (change: Choices) => void;
}

/** How the file is read: its columns and, where the file leaves them open, its date order and encoding. */
export function ImportChoices({ preview, choices, onChange }: ImportChoicesProps): ReactNode {
  const { headings, columns, dates, encodings, questions } = preview;
  const options = headings.map((heading, index) => ({
    value: String(index + 1),
    label: heading || `Column ${index + 1}`,
  }));
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
      {FIELDS.map((field) => (
        <Field key={field} label={`${LABELS[field]} column`}>
          <Select
            value={String(choices[`${field}Column`] ?? columns[field])}
            onChange={({ target }) => onChange({ [`${field}Column`]: Number(target.value) })}
            options={field === "name" ? options : [{ value: "0", label: "Not imported" }, ...options]}
          />
        </Field>
      ))}
      {dates && (
        <Field
          className="col-span-2"
          label={`Which date is ${dates.value}?`}
          help={questions.dateOrder ? undefined : `From row ${dates.row}. Every date is read the same way.`}
          error={
            questions.dateOrder &&
            `Row ${dates.row} can be read more than one way. Your choice applies to the whole file.`
          }
        >
          <Select
            value={choices.dateOrder ?? dates.order ?? ""}
            onChange={({ target }) => onChange({ dateOrder: target.value as DateOrder })}
            options={dates.readings.map(({ order, date }) => ({
              value: order,
              label: `${DATE_ORDER_LABELS[order]}: ${date ? formatDay(date) : "not a date"}`,
            }))}
          >
            {!dates.order && <option value="">Choose…</option>}
          </Select>
        </Field>
      )}
      {encodings.length > 0 && (
        <Field
          className="col-span-2"
          label="Which spelling is right?"
          help={questions.encoding ? undefined : "The file is not UTF-8. Change this if letters look wrong."}
          error={questions.encoding && "The file is not UTF-8 or Western text. Choose the spelling that looks right."}
        >
          <Select
            value={choices.encoding ?? (questions.encoding ? "" : "windows-1252")}
            onChange={({ target }) => onChange({ encoding: target.value as CodePage })}
            options={encodings.map(({ id, example }) => ({ value: id, label: `${example} (${CODE_PAGES[id]})` }))}
          >
            {questions.encoding && <option value="">Choose…</option>}
          </Select>
        </Field>
      )}
    </div>
  );
}
