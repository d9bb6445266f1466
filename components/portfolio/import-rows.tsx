import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { DomainName } from "@/components/ui/domain-name";
import { Section } from "@/components/ui/page";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { CalendarDate } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tones";
import { type Effect, EFFECTS } from "@/lib/shared/model/imports";
import { plural } from "@/lib/shared/text/strings";
import type { Preview } from "./queries";

const LOOKS: Record<Effect, [label: string, Tone]> = {
  new: ["new", "success"],
  changed: ["changed", "accent"],
  unchanged: ["unchanged", "neutral"],
  repeated: ["repeated", "neutral"],
  refused: ["skipped", "danger"],
};

export function ImportCounts({ counts }: Preview): ReactNode {
  return (
    <p role="status" className="flex flex-wrap gap-1.5">
      {EFFECTS.filter((effect) => counts[effect] > 0).map((effect) => (
        <Badge key={effect} tone={LOOKS[effect][1]}>
          {counts[effect].toLocaleString("en")} {LOOKS[effect][0]}
        </Badge>
      ))}
    </p>
  );
}

export function ImportErrors({ counts, errors }: Preview): ReactNode {
  if (errors.length === 0) return null;
  return (
    <Section
      level={3}
      title={`${plural(counts.refused, "row")} will be skipped`}
      description={`${errors.length < counts.refused ? `These are the first ${errors.length.toLocaleString("en")}. ` : ""}You can import the rest now, and the corrected file later.`}
    >
      <Table label="Rows with errors" className="max-h-48 overflow-y-auto">
        <TBody>
          {errors.map(({ row, message }) => (
            <Tr key={row}>
              <Td className="w-0 text-muted tabular-nums">Row {row}</Td>
              <Td className="wrap-anywhere whitespace-normal">{message}</Td>
            </Tr>
          ))}
        </TBody>
      </Table>
    </Section>
  );
}

export function ImportRows({ rows, headerRow, firstRow, questions }: Preview): ReactNode {
  if (rows.length === 0) return null;
  const start = headerRow
    ? `Row ${headerRow} is the header.`
    : `No header was found. Reading starts at row ${firstRow}.`;
  return (
    <Section level={3} title="The first rows" description={start}>
      <Table label="The first rows">
        <THead>
          <Th>Row</Th>
          <Th>Domain</Th>
          <Th>Expiry</Th>
          <Th>Tags</Th>
          <Th>Customer</Th>
          <Th>Result</Th>
        </THead>
        <TBody>
          {rows.map(({ row, name, expiresOn, tags, customer, effect }) => (
            <Tr key={row}>
              <Td className="text-muted tabular-nums">{row}</Td>
              <Td className="max-w-72 truncate font-medium">
                <DomainName name={name} />
              </Td>
              <Td>
                <CalendarDate value={questions.dateOrder ? null : expiresOn} fallback={expiresOn ? "?" : undefined} />
              </Td>
              <Td className="max-w-48 truncate">{tags.join(", ")}</Td>
              <Td className="max-w-48 truncate">{customer}</Td>
              <Td>
                <Badge tone={LOOKS[effect][1]}>{LOOKS[effect][0]}</Badge>
              </Td>
            </Tr>
          ))}
        </TBody>
      </Table>
    </Section>
  );
}
