"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { Checkbox, Switch } from "@/components/ui/input";
import { RelativeTime } from "@/components/ui/time";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { OTHER_TYPES } from "@/lib/shared/model/routing";
import { plural } from "@/lib/shared/text/strings";
import type { Column, Row, SetCells } from "./use-settings";

interface Props {
  connectionId?: string;
  rows: readonly Row[];
  columns: readonly Column[];
  setCells: SetCells;
}

const COLUMN = "w-26 px-1.5 text-center";

function groupsOf(rows: readonly Row[]): [string, Row[]][] {
  return [...new Set(rows.map(({ group }) => group))].map((name) => [name, rows.filter(({ group }) => group === name)]);
}

function BulkSwitch({
  name,
  rows,
  column,
  setCells,
}: Pick<Props, "rows" | "setCells"> & { name: string; column: Column }): ReactNode {
  const on = rows.filter(({ enabled }) => enabled[column.id]).length;
  return (
    <Switch
      aria-label={`${name}: ${column.name}`}
      title={`${on} of ${rows.length} on`}
      checked={on === rows.length || (on > 0 && "mixed")}
      disabled={!column.editable}
      onCheckedChange={(enabled) =>
        setCells(
          rows,
          [column],
          enabled,
          `${plural(rows.length, "type")} turned ${enabled ? "on" : "off"} for ${column.name}`,
        )
      }
    />
  );
}

function ColumnName({ column: { id, name, kind, ownerId, enabled, limited } }: { column: Column }): ReactNode {
  const what = kind === "inbox" ? "In Herald" : ownerId ? "Personal" : KIND_NAMES[kind];
  return (
    <>
      <span className="block truncate font-medium text-fg" title={name}>
        {kind === "inbox" || ownerId ? (
          name
        ) : (
          <Link href={`/destinations/${id}`} className="hover:underline">
            {name}
          </Link>
        )}
      </span>
      <span
        className="block truncate text-xs text-faint"
        title={limited ? "It is also limited by severity, domain or tag." : undefined}
      >
        {enabled ? `${what}${limited ? ", limited" : ""}` : "Turned off"}
      </span>
    </>
  );
}

function TypeRow({ connectionId, row, columns, setCells }: Omit<Props, "rows"> & { row: Row }): ReactNode {
  const received = <RelativeTime value={row.lastReceivedAt} fallback="Never" />;
  const events = `/inbox?${new URLSearchParams({ view: "all", ...(connectionId && { connectionId }), type: row.type })}`;
  return (
    <tr className="border-t hover:bg-subtle">
      <th scope="row" className="px-3 py-2 text-left font-normal">
        <span className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere" title={row.type}>
            {row.label}
          </span>
          {row.important && <Badge>{row.alert ? "Alert" : "Important"}</Badge>}
          {row.unconfirmed && (
            <span className="text-xs text-faint" title="The provider's own material does not confirm this type.">
              Unconfirmed
            </span>
          )}
        </span>
        <span className="block text-xs text-muted">{row.description}</span>
      </th>
      <td className="px-3 text-xs text-faint max-lg:hidden">
        {row.lastReceivedAt && row.type !== OTHER_TYPES ? (
          <Link href={events} prefetch={false} className="text-muted hover:underline">
            {received}
          </Link>
        ) : (
          received
        )}
      </td>
      {columns.map((column) => (
        <td key={column.id} className={COLUMN}>
          <Checkbox
            aria-label={`${row.label}: ${column.name}`}
            checked={row.enabled[column.id] ?? false}
            disabled={!column.editable}
            onCheckedChange={(enabled) =>
              setCells([row], [column], enabled, `“${row.label}” turned ${enabled ? "on" : "off"} for ${column.name}`)
            }
          />
        </td>
      ))}
    </tr>
  );
}

/** The provider's catalogue as rows, against the inbox and the destinations. */
export function Matrix({ connectionId, rows, columns, setCells }: Props): ReactNode {
  return (
    <div className="overflow-clip rounded-lg border">
      <table aria-label="Who is told of each event type" className="w-full table-fixed">
        <thead className="sticky top-12 z-2 bg-surface shadow-[0_1px_var(--color-line)] md:top-0">
          <tr className="align-bottom text-muted *:py-2.5 *:font-normal">
            <th scope="col" className="px-3 text-left">
              Event
            </th>
            <th scope="col" className="w-30 px-3 text-left max-lg:hidden">
              Last received
            </th>
            {columns.map((column) => (
              <th key={column.id} scope="col" className={cn(COLUMN, "space-y-0.5")}>
                <ColumnName column={column} />
                <BulkSwitch name="Every type shown" rows={rows} column={column} setCells={setCells} />
              </th>
            ))}
          </tr>
        </thead>
        {groupsOf(rows).map(([name, members]) => (
          <tbody key={name}>
            <tr className="border-t bg-subtle">
              <th scope="rowgroup" className="px-3 py-2 text-left font-semibold">
                {name}
              </th>
              <td className="max-lg:hidden" />
              {columns.map((column) => (
                <td key={column.id} className={COLUMN}>
                  {members.length > 1 && (
                    <BulkSwitch name={`All of ${name}`} rows={members} column={column} setCells={setCells} />
                  )}
                </td>
              ))}
            </tr>
            {members.map((row) => (
              <TypeRow key={row.type} connectionId={connectionId} row={row} columns={columns} setCells={setCells} />
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
