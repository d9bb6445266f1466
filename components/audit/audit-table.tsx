import type { ReactNode } from "react";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { AuditEntry } from "./queries";

interface AuditTableProps {
  entries: AuditEntry[];
  onTarget: (targetId: string) => void;
}

export function AuditTable({ entries, onTarget }: AuditTableProps): ReactNode {
  return (
    <Table label="Audit log">
      <THead>
        <Th>What</Th>
        <Th hideBelow="sm">Who</Th>
        <Th hideBelow="sm" align="right">
          When
        </Th>
      </THead>
      <TBody>
        {entries.map(({ id, at, action, summary, actorName, address, targetId }) => (
          <Tr key={id} className="group align-top">
            <Td className="w-full py-2 whitespace-normal">
              <p className="wrap-anywhere">{summary}</p>
              <p className="text-xs wrap-anywhere text-muted @lg:hidden">
                {actorName} · <RelativeTime value={at} />
              </p>
              <p className="flex flex-wrap items-center gap-x-3 text-xs text-faint">
                <code>{action}</code>
                {targetId && (
                  <button
                    type="button"
                    onClick={() => onTarget(targetId)}
                    className="-my-1 h-6 link group-hover:opacity-100 focus-visible:opacity-100 pointer-fine:opacity-0"
                  >
                    Show its history
                  </button>
                )}
              </p>
            </Td>
            <Td hideBelow="sm" className="max-w-56 py-2">
              <p className="truncate" title={actorName}>
                {actorName}
              </p>
              <p className="truncate text-xs text-faint">{address}</p>
            </Td>
            <Td hideBelow="sm" align="right" className="py-2 text-muted">
              <RelativeTime value={at} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
