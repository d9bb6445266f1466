import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Checkbox, Select } from "@/components/ui/input";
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
import { SubdomainField } from "./subdomain-choice";

const LABELS: Record<ImportField, string> = {
  name: "Domain",
  expiry: "Expiry",
  tags: "Tags",
  customer: "Customer",
  renewBy: "Renew by",
  autoRenew: "Auto-renew",
  status: "Status",
  registrar: "Registrar",
};

interface ImportChoicesProps {
  preview: Preview;
  choices: Choices;
  onChange: (choices: Choices) => void;
}

/** How the file is read: its sheet, header and columns, and whatever else it leaves open. */
export function ImportChoices({ preview, choices, onChange: replace }: ImportChoicesProps): ReactNode {
  const { headings, columns, dates, encodings, questions, sheets, topRows } = preview;
  const onChange = (change: Choices): void => replace({ ...choices, ...change });
  // With every column in use, there is nothing to choose for the other fields.
  const fields = FIELDS.filter(
    (field) => field === "expiry" || columns[field] > 0 || preview.unread.length > 0 || `${field}Column` in choices,
  );
  const options = headings.map((heading, index) => ({
    value: String(index + 1),
    label: heading || `Column ${index + 1}`,
  }));
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
      {sheets.length > 1 && (
        <Field label="Sheet or file" className="col-span-2">
          <Select
            value={choices.sheet ?? preview.sheet ?? ""}
            onChange={({ target }) => replace({ sheet: target.value })}
            options={sheets.map((name) => ({ value: name, label: name }))}
          />
        </Field>
      )}
      <Field label="Header" className={sheets.length > 1 ? "col-span-2" : "col-span-full"}>
        <Select
          value={String(choices.headerRow ?? preview.headerRow ?? 0)}
          onChange={({ target }) =>
            replace({ sheet: choices.sheet, encoding: choices.encoding, headerRow: Number(target.value) })
          }
          options={[
            { value: "0", label: "No header" },
            ...topRows.map(({ row, text }) => ({ value: String(row), label: `Row ${row}: ${text}` })),
          ]}
        />
      </Field>
      {fields.map((field) => (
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
      {(preview.subdomains > 0 || choices.subdomains) && (
        <SubdomainField
          className="col-span-2"
          value={choices.subdomains ?? undefined}
          onChange={(subdomains) => onChange({ subdomains })}
          unchosen="Skip them"
        />
      )}
      <Field
        inline
        className="col-span-full"
        label="This is a billing export"
        help="Afterwards, see what you bill for and do not hold, what you hold and do not bill for, and dates that disagree."
      >
        <Checkbox
          checked={Boolean(choices.billing ?? preview.billing)}
          onCheckedChange={(billing) => onChange({ billing })}
        />
      </Field>
    </div>
  );
}
