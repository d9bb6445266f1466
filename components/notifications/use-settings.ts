import { useMutation, useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { toastError, toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { defaultCell } from "@/lib/shared/model/routing";
import type { NotificationSettings, RuleChange } from "@/lib/delivery/notifications/schemas";

export type Row = NotificationSettings["types"][number];
export type Column = NotificationSettings["columns"][number];

/** Sets cells, says `message`, and offers Undo. Null returns a cell to its default. */
export type SetCells = (
  rows: readonly Row[],
  columns: readonly Column[],
  enabled: boolean | null,
  message: string,
) => void;

export function settingsKey(connectionId: string): string[] {
  return ["connections", connectionId, "notifications"];
}

function withChanges(settings: NotificationSettings, changes: readonly RuleChange[]): NotificationSettings {
  const cells = new Map([...settings.rules, ...changes].map((rule) => [`${rule.type} ${rule.destinationId}`, rule]));
  return {
    ...settings,
    rules: [...cells.values()].flatMap(({ enabled, ...rule }) => (enabled === null ? [] : { ...rule, enabled })),
    types: settings.types.map((row) => ({
      ...row,
      enabled: Object.fromEntries(
        settings.columns.map(({ id, notifyOn }) => [
          id,
          cells.get(`${row.type} ${id}`)?.enabled ?? defaultCell(notifyOn, row),
        ]),
      ),
    })),
  };
}

/** A connection's settings, with changes that are still on their way laid over them, so that a refusal undoes itself. */
export function useSettings(connectionId: string): {
  query: UseQueryResult<NotificationSettings>;
  settings?: NotificationSettings;
  setCells: SetCells;
} {
  const client = useQueryClient();
  const params = { id: connectionId };
  const queryKey = settingsKey(connectionId);
  const query = useQuery({
    queryKey,
    queryFn: ({ signal }) => api("GET /api/v1/connections/{id}/notifications", { params, signal }),
  });
  const [unsaved, setUnsaved] = useState<RuleChange[][]>([]);
  const { mutate } = useMutation({
    // One at a time, so that quick clicks reach the server in their order.
    scope: { id: `notifications ${connectionId}` },
    mutationFn: (rules: RuleChange[]) =>
      api("PATCH /api/v1/connections/{id}/notifications", { params, body: { rules } }),
    async onSuccess(saved) {
      await client.cancelQueries({ queryKey });
      client.setQueryData(queryKey, saved);
    },
    onError: (error) => toastError(error, "The change was not saved"),
    onSettled: (_saved, _error, rules) => setUnsaved((all) => all.filter((other) => other !== rules)),
  });
  const settings = query.data && withChanges(query.data, unsaved.flat());

  function save(rules: RuleChange[]): void {
    setUnsaved((all) => [...all, rules]);
    mutate(rules);
  }

  const setCells: SetCells = (rows, columns, enabled, message) => {
    const before = new Map(settings?.rules.map((rule) => [`${rule.type} ${rule.destinationId}`, rule.enabled]));
    const cells = rows.flatMap(({ type }) => columns.map(({ id }) => ({ type, destinationId: id })));
    save(cells.map((cell) => ({ ...cell, enabled })));
    toastUndo(message, () =>
      save(cells.map((cell) => ({ ...cell, enabled: before.get(`${cell.type} ${cell.destinationId}`) ?? null }))),
    );
  };

  return { query, settings, setCells };
}
