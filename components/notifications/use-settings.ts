import { useMutation, useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { toastError, toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { defaultCell } from "@/lib/shared/model/routing";
import type { NotificationMatrix, NotificationSettings, RuleChange } from "@/lib/delivery/notifications/schemas";

/** A connection's settings, or the workspace's for events that have no connection. */
export type Settings = NotificationSettings | NotificationMatrix;
export type Row = NotificationMatrix["types"][number];
export type Column = NotificationMatrix["columns"][number];

/** Sets cells, says `message`, and offers Undo. Null returns a cell to its default. */
export type SetCells = (
  rows: readonly Row[],
  columns: readonly Column[],
  enabled: boolean | null,
  message: string,
) => void;

export function settingsKey(connectionId: string | undefined): string[] {
  return ["connections", connectionId ?? "none", "notifications"];
}

function withChanges(settings: Settings, changes: readonly RuleChange[]): Settings {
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

function fetchSettings(id: string | undefined, signal: AbortSignal): Promise<Settings> {
  return id
    ? api("GET /api/v1/connections/{id}/notifications", { params: { id }, signal })
    : api("GET /api/v1/workspace/notifications", { signal });
}

function saveRules(id: string | undefined, rules: RuleChange[]): Promise<Settings> {
  return id
    ? api("PATCH /api/v1/connections/{id}/notifications", { params: { id }, body: { rules } })
    : api("PATCH /api/v1/workspace/notifications", { body: { rules } });
}

/** Unsaved changes are shown on top of the stored settings, so a change that the server refuses disappears again. */
export function useSettings(connectionId: string | undefined): {
  query: UseQueryResult<Settings>;
  settings?: Settings;
  setCells: SetCells;
} {
  const client = useQueryClient();
  const queryKey = settingsKey(connectionId);
  const query = useQuery({
    queryKey,
    queryFn: ({ signal }) => fetchSettings(connectionId, signal),
  });
  const [unsaved, setUnsaved] = useState<RuleChange[][]>([]);
  const { mutate } = useMutation({
    // One at a time, so that quick clicks reach the server in their order.
    scope: { id: queryKey.join(" ") },
    mutationFn: (rules: RuleChange[]) => saveRules(connectionId, rules),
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
