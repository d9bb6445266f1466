import type { ReactNode } from "react";
import { Status } from "@/components/domains/status";
import { onOff } from "@/components/domains/wording";
import { Badge } from "@/components/ui/badge";
import { DomainName } from "@/components/ui/domain-name";
import { Section } from "@/components/ui/page";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { CalendarDate } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tones";
import { type Effect, EFFECTS, type RowError } from "@/lib/shared/model/imports";
import { plural } from "@/lib/shared/text/strings";
import type { Preview } from "./queries";

const LOOKS: Record<Effect, [label: string, Tone]> = {
  new: ["new", "success"],
  changed: ["changed", "accent"],
  unchanged: ["unchanged", "neutral"],
  repeated: ["repeated", "neutral"],
  left_out: ["left out", "warning"],
  refused: ["skipped", "danger"],
};

/** Every row that is not blank is in one of these counts. */
export function ImportCounts({ counts, layoutRows }: Preview): ReactNode {
  return (
    <p role="status" className="flex flex-wrap gap-1.5">
      {EFFECTS.filter((effect) => counts[effect] > 0).map((effect) => (
        <Badge key={effect} tone={LOOKS[effect][1]}>
          {counts[effect].toLocaleString("en")} {LOOKS[effect][0]}
        </Badge>
      ))}
      {layoutRows > 0 && <Badge>{plural(layoutRows, "header or title row")}</Badge>}
    </p>
  );
}

interface RemarksProps {
  title: string;
  description: string;
  listed: RowError[];
  total?: number;
}

function Remarks({ title, description, listed, total = 0 }: RemarksProps): ReactNode {
  if (listed.length === 0) return null;
  const partial = listed.length < total ? `These are the first ${listed.length.toLocaleString("en")}. ` : "";
  return (
    <Section level={3} title={title} description={partial + description}>
      <Table label={title} className="max-h-48 overflow-y-auto">
        <TBody>
          {listed.map(({ row, message }, index) => (
            <Tr key={index}>
              <Td className="w-0 text-muted tabular-nums">Row {row}</Td>
              <Td className="wrap-anywhere whitespace-normal">{message}</Td>
            </Tr>
          ))}
        </TBody>
      </Table>
    </Section>
  );
}

export function ImportRemarks({ counts, errors, leftOut, notes }: Preview): ReactNode {
  return (
    <>
      <Remarks
        title={`${plural(counts.refused, "row")} will be skipped`}
        description="You can import the rest now, and the corrected file later."
        listed={errors}
        total={counts.refused}
      />
      <Remarks
        title={`${plural(counts.left_out, "row")} will be left out`}
        description="Only live registrations are imported."
        listed={leftOut}
        total={counts.left_out}
      />
      <Remarks title="Values that are not read" description="The rest of each row is not affected." listed={notes} />
    </>
  );
}

type Row = Preview["rows"][number];

export function ImportRows({ rows, columns, questions }: Preview): ReactNode {
  if (rows.length === 0) return null;
  const date = (value: string | null): ReactNode => (
    <CalendarDate value={questions.dateOrder ? null : value} fallback={value ? "?" : undefined} />
  );
  const all: [column: number, heading: string, cell: (row: Row) => ReactNode][] = [
    [columns.expiry, "Expiry", (row) => date(row.expiresOn)],
    [columns.renewBy, "Renew by", (row) => date(row.renewBy)],
    [columns.autoRenew, "Auto-renew", ({ autoRenew }) => autoRenew !== null && onOff(autoRenew)],
    [columns.status, "Status", ({ status }) => status && <Status status={status} />],
    [columns.registrar, "Registrar", (row) => row.registrar],
    [columns.tags, "Tags", (row) => row.tags.join(", ")],
    [columns.customer, "Customer", (row) => row.customer],
  ];
  const shown = all.filter(([column]) => column > 0);
  return (
    <Section level={3} title="The first rows">
      <Table label="The first rows">
        <THead>
          <Th>Row</Th>
          <Th>Domain</Th>
          {shown.map(([, heading]) => (
            <Th key={heading}>{heading}</Th>
          ))}
          <Th>Result</Th>
        </THead>
        <TBody>
          {rows.map((row, index) => (
            <Tr key={index}>
              <Td className="w-0 text-muted tabular-nums">{row.row}</Td>
              <Td className="max-w-72 truncate font-medium">
                <DomainName name={row.name} />
              </Td>
              {shown.map(([, heading, cell]) => (
                <Td key={heading} className="max-w-48 truncate">
                  {cell(row)}
                </Td>
              ))}
              <Td>
                <Badge tone={LOOKS[row.effect][1]}>{LOOKS[row.effect][0]}</Badge>
              </Td>
            </Tr>
          ))}
        </TBody>
      </Table>
    </Section>
  );
}
