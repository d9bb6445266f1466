"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { apiKeyQueries } from "@/components/api-keys/queries";
import { useCan, useMe } from "@/components/session/me";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Checkbox } from "@/components/ui/input";
import { QueryState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { api } from "@/lib/api/client";

interface MemberChangeDialogProps {
  memberId: string;
  title: string;
  description: string;
  confirmLabel: string;
  danger?: boolean;
  onConfirm: () => Promise<unknown>;
  onClose: () => void;
}

/** Confirms a removal, a demotion or leaving, and offers to revoke the API keys that the person made. */
export function MemberChangeDialog({ memberId, onConfirm, onClose, ...props }: MemberChangeDialogProps): ReactNode {
  const isMe = useMe().user.id === memberId;
  // Only admins can see keys. For a former admin, the offer was made when their role changed.
  const canRevoke = useCan("admin");
  const keys = useQuery({ ...apiKeyQueries.madeBy(memberId), enabled: canRevoke });
  // None at first, as a billing system may depend on one.
  const [chosen, setChosen] = useState<string[]>([]);

  async function confirm(): Promise<void> {
    // First, since someone who steps down may no longer revoke.
    for (const id of chosen) await api("DELETE /api/v1/api-keys/{id}", { params: { id } });
    await onConfirm();
  }

  return (
    <ConfirmDialog {...props} open onOpenChange={onClose} disabled={keys.isLoading} onConfirm={confirm}>
      {canRevoke && keys.data?.length !== 0 && (
        <QueryState query={keys}>
          {(made) => (
            <fieldset className="flex min-w-0 flex-col gap-2">
              <legend className="font-medium">Also revoke API keys that {isMe ? "you" : "this person"} made</legend>
              <p className="text-muted">
                Keys that you do not revoke keep working for anyone who has a copy. Programs that use a revoked key stop
                working.
              </p>
              {made.map(({ id, name, scope, lastUsedAt }) => (
                <label key={id} className="flex items-center gap-2.5">
                  <Checkbox
                    checked={chosen.includes(id)}
                    onCheckedChange={(on) => setChosen(on ? [...chosen, id] : chosen.filter((other) => other !== id))}
                  />
                  <span className="min-w-0">
                    <span className="block truncate">{name}</span>
                    <span className="block text-xs text-muted">
                      {scope === "write" ? "Write" : "Read"} · {lastUsedAt && "Used "}
                      <RelativeTime value={lastUsedAt} fallback="Never used" />
                    </span>
                  </span>
                </label>
              ))}
            </fieldset>
          )}
        </QueryState>
      )}
    </ConfirmDialog>
  );
}
