import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { atLeast, ROLE_LOOKS } from "@/lib/shared/model/roles";
import type { ApiKey } from "./queries";

interface KeyTableProps {
  label: string;
  keys: ApiKey[];
  /** Left out for keys that no longer work. */
  onRevoke?: (key: ApiKey) => void;
}

/** Points out a key whose creator is no longer an admin. */
function CreatorNotice({ maker }: Pick<ApiKey, "maker">): ReactNode {
  if (!maker || (maker.role && atLeast(maker.role, "admin"))) return null;
  return (
    <p className="mt-1 flex flex-wrap items-center gap-x-1.5 text-xs whitespace-normal text-muted">
      <Badge tone="warning">{maker.role ? "Creator demoted" : "Creator left"}</Badge>
      <span className="min-w-0 wrap-anywhere">
        {maker.email} is {maker.role ? `now ${ROLE_LOOKS[maker.role].article} ${maker.role}` : "no longer a member"},
        and may still have this key.
      </span>
    </p>
  );
}

export function KeyTable({ label, keys, onRevoke }: KeyTableProps): ReactNode {
  return (
    <Table label={label}>
      <THead>
        <Th>Key</Th>
        <Th>Access</Th>
        <Th hideBelow="sm">Last used</Th>
        <Th hideBelow="sm">{onRevoke ? "Expires" : "Ended"}</Th>
        <Th>
          <span className="sr-only">{onRevoke ? "Actions" : "Status"}</span>
        </Th>
      </THead>
      <TBody>
        {keys.map((key) => (
          <Tr key={key.id}>
            <Td grow className="py-2">
              <p className="truncate font-medium">{key.name}</p>
              <p className="truncate text-xs text-muted">
                <code>hrld_…{key.hint}</code>
                <span className="@max-lg:hidden">
                  {" "}
                  · Created <RelativeTime value={key.createdAt} /> by {key.createdBy}
                </span>
              </p>
              <p className="text-xs whitespace-normal text-muted @lg:hidden">
                {key.lastUsedAt && "Used "}
                <RelativeTime value={key.lastUsedAt} fallback="Never used" />
                {onRevoke && key.expiresAt && (
                  <>
                    {" "}
                    · Expires <RelativeTime value={key.expiresAt} />
                  </>
                )}
              </p>
              {onRevoke && <CreatorNotice maker={key.maker} />}
            </Td>
            <Td>{key.scope === "write" ? <Badge tone="accent">Write</Badge> : <Badge>Read</Badge>}</Td>
            <Td hideBelow="sm" className="min-w-24 text-muted">
              <RelativeTime value={key.lastUsedAt} fallback="Never" />
            </Td>
            <Td hideBelow="sm" className="min-w-28 text-muted">
              <RelativeTime value={key.revokedAt ?? key.expiresAt} fallback="Never" />
            </Td>
            <Td align="right" className="min-w-24 text-muted">
              {onRevoke ? (
                <Button size="sm" aria-label={`Revoke ${key.name}`} onClick={() => onRevoke(key)}>
                  Revoke
                </Button>
              ) : (
                <span className="capitalize">{key.status}</span>
              )}
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
