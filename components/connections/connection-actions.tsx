"use client";

import { Bell, Pause, Play, PlugZap, RefreshCw, Trash2 } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { formatRelative } from "@/components/ui/time-format";
import { toastDone, toastError, toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { TestResult } from "@/lib/ingest/connections/schemas";
import { DeleteDialog } from "./delete-dialog";
import { useConnectionMutation, type Connection } from "./queries";

interface ConnectionActionsProps {
  connection: Connection;
  polled: boolean;
  onTested: (result: TestResult) => void;
  onDeleting: (deleting: boolean) => void;
}

export function ConnectionActions({ connection, polled, onTested, onDeleting }: ConnectionActionsProps): ReactNode {
  const { id, name, paused, hasApi } = connection;
  const [isMember, isAdmin] = [useCan("member"), useCan("admin")];
  const [asking, setAsking] = useState(false);
  const params = { id };
  const fail = (error: Error): void => toastError(error);
  const test = useConnectionMutation(
    async () => onTested(await api("POST /api/v1/connections/{id}/test", { params })),
    fail,
  );
  const pause = useConnectionMutation(
    (on: boolean) => api("PATCH /api/v1/connections/{id}", { params, body: { paused: on } }),
    fail,
  );
  const poll = useConnectionMutation(async () => {
    const { heldUntil } = await api("POST /api/v1/connections/{id}/poll", { params });
    if (heldUntil)
      throw new Error(
        `The provider asked Herald to slow down. The next try is ${formatRelative(heldUntil, Date.now())}.`,
      );
    toastDone(`${polled ? "Polling" : "Checking"} ${name}`);
  }, fail);

  return (
    <>
      {isAdmin && paused && (
        <Button variant="primary" icon={Play} loading={pause.isPending} onClick={() => pause.mutate(false)}>
          Resume
        </Button>
      )}
      {isMember && hasApi && !paused && (
        <Button icon={RefreshCw} loading={poll.isPending} onClick={() => poll.mutate()}>
          {polled ? "Poll now" : "Check webhook"}
        </Button>
      )}
      {isAdmin && hasApi && (
        <Button icon={PlugZap} loading={test.isPending} onClick={() => test.mutate()}>
          Test
        </Button>
      )}
      <Button icon={Bell} asChild>
        <Link href={`/notifications?connection=${id}`}>
          <span className="max-sm:sr-only">Notifications</span>
        </Link>
      </Button>
      {isAdmin && (
        <Menu label="Connection actions">
          {!paused && (
            <>
              <MenuItem
                icon={Pause}
                onSelect={() =>
                  pause.mutate(true, { onSuccess: () => toastUndo(`Paused ${name}`, () => pause.mutate(false)) })
                }
              >
                Pause
              </MenuItem>
              <MenuSeparator />
            </>
          )}
          <MenuItem icon={Trash2} danger onSelect={() => setAsking(true)}>
            Delete
          </MenuItem>
        </Menu>
      )}
      {asking && <DeleteDialog connection={connection} onDeleting={onDeleting} onClose={() => setAsking(false)} />}
    </>
  );
}
