"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { ConfirmDialog } from "@/components/ui/dialog";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { HISTORY_CHOICES, type HistoryChoice } from "@/lib/shared/model/connections";
import { connectionQueries, type Connection } from "./queries";

const CHOICES: Record<HistoryChoice, [label: string, help: string]> = {
  keep: ["Keep its history", "Events and timelines stay. Its domains leave the portfolio and get no more reminders."],
  remove: [
    "Remove its history",
    "Its events, messages and deliveries are permanently deleted, including domain history.",
  ],
};

interface DeleteDialogProps {
  connection: Connection;
  /** Called before the connection goes and, with false, if it stays after all. */
  onDeleting: (deleting: boolean) => void;
  onClose: () => void;
}

export function DeleteDialog({ connection: { id, name, health }, onDeleting, onClose }: DeleteDialogProps): ReactNode {
  const [history, setHistory] = useState<HistoryChoice>("keep");
  const client = useQueryClient();
  const router = useRouter();

  async function remove(): Promise<void> {
    onDeleting(true);
    await api("DELETE /api/v1/connections/{id}", { params: { id }, query: { history } }).catch((error: unknown) => {
      onDeleting(false);
      throw error;
    });
    client.setQueryData(
      connectionQueries.list().queryKey,
      (list) => list && { ...list, data: list.data.filter((row) => row.id !== id) },
    );
    toastDone(`Deleted ${name}`, history === "remove" ? "Its history is being removed." : undefined);
    router.replace("/connections");
  }

  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      title={`Delete ${name}?`}
      description={`Herald stops receiving its events and deletes its credentials.${health.queueDepth ? " Events still on the provider’s queue stay there." : ""} To stop it for a while, pause it instead.`}
      confirmLabel="Delete connection"
      danger
      onConfirm={remove}
    >
      <div role="radiogroup" aria-label="Its history" className="flex flex-col gap-2">
        {HISTORY_CHOICES.map((choice) => (
          <label
            key={choice}
            className="grid cursor-pointer grid-cols-[auto_1fr] gap-x-2.5 rounded-lg border p-3 has-checked:border-accent-text"
          >
            <input
              type="radio"
              name="history"
              className="row-span-2 mt-0.5 size-4 accent-accent"
              checked={history === choice}
              onChange={() => setHistory(choice)}
            />
            <span className="font-medium">{CHOICES[choice][0]}</span>
            <span className="text-muted">{CHOICES[choice][1]}</span>
          </label>
        ))}
      </div>
    </ConfirmDialog>
  );
}
