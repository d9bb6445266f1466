"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Copy, RotateCcw, SearchX } from "lucide-react";
import { parseAsInteger, parseAsString, useQueryStates } from "nuqs";
import { useState, type ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { ConfirmDialog } from "@/components/ui/dialog";
import { FilterBar } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import { Select } from "@/components/ui/input";
import { Menu, MenuItem } from "@/components/ui/menu";
import { EmptyState, QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { useMediaQuery } from "@/components/ui/use-media-query";
import { api } from "@/lib/api/client";
import { Matrix } from "./matrix";
import { PanelChecklist } from "./panel-checklist";
import { settingsKey, useSettings } from "./use-settings";

interface Named {
  id: string;
  name: string;
}

/** Columns that do not fit are paged rather than scrolled, which keeps the heading in view. */
function useColumnsThatFit(): number {
  const steps = [
    useMediaQuery("(min-width: 640px)"),
    useMediaQuery("(min-width: 1180px)"),
    useMediaQuery("(min-width: 1340px)"),
  ];
  return [1, 3, 5, 7][steps.filter(Boolean).length] ?? 1;
}

interface SettingsTabProps {
  /** Without it, the events that have none: those of domains that no provider holds (`ofDomains`), or the rest. */
  connection?: Named;
  ofDomains: boolean;
  /** The other connections to the same provider. */
  siblings: readonly Named[];
}

export function SettingsTab({ connection, ofDomains, siblings }: SettingsTabProps): ReactNode {
  const { user } = useMe();
  const admin = useCan("admin");
  const client = useQueryClient();
  const fit = useColumnsThatFit();
  const [url, setUrl] = useQueryStates({ q: parseAsString.withDefault(""), column: parseAsInteger.withDefault(0) });
  const [copyFrom, setCopyFrom] = useState<Named>();
  const [resetting, setResetting] = useState(false);
  const { query, settings, setCells } = useSettings(connection?.id);
  if (!settings) return <QueryState query={query}>{() => null}</QueryState>;

  const words = url.q.toLowerCase().split(/\s+/);
  const types = settings.types.filter((row) => row.ofDomains === ofDomains);
  const rows = types.filter(({ type, group, label, description }) =>
    words.every((word) => `${type} ${group} ${label} ${description}`.toLowerCase().includes(word)),
  );
  const columns = settings.columns.filter(({ ownerId }) => ownerId === null || ownerId === user.id);
  const editable = columns.filter((column) => column.editable);
  const pages = columns.flatMap((_, index) =>
    index % fit === 0 ? [{ start: index, columns: columns.slice(index, index + fit) }] : [],
  );
  const page = pages.findLast(({ start }) => start <= Math.max(url.column, 0));

  async function copy(from: Named, to: Named): Promise<void> {
    const saved = await api("POST /api/v1/connections/{id}/notifications/copy", {
      params: { id: to.id },
      body: { fromConnectionId: from.id },
    });
    client.setQueryData(settingsKey(to.id), saved);
    toastDone(`Copied the settings of ${from.name}`);
  }

  return (
    <div className="flex flex-col gap-4">
      {"panel" in settings ? (
        <PanelChecklist settings={settings} />
      ) : (
        <p className="max-w-3xl text-muted">
          {ofDomains
            ? "Reminders, problems and registry findings for domains that you imported or added by hand, and that no connected provider holds."
            : "Alerts about Herald itself. If no working destination gets one, Herald sends it to another, or emails the workspace’s owners."}
        </p>
      )}
      <FilterBar>
        <SearchInput label="Search event types" value={url.q} onValueChange={(q) => void setUrl({ q })} />
        {pages.length > 1 && (
          <Select
            aria-label="Columns shown"
            className="max-w-64"
            value={page?.start}
            onChange={(event) => void setUrl({ column: Number(event.target.value) })}
            options={pages.map(({ start, columns }) => ({
              value: String(start),
              label: columns.map(({ name }) => name).join(", "),
            }))}
          />
        )}
        {editable.length > 0 && (
          <span className="ml-auto">
            <Menu label="More about these settings" align="end">
              {admin &&
                siblings.map((sibling) => (
                  <MenuItem key={sibling.id} icon={Copy} onSelect={() => setCopyFrom(sibling)}>
                    Copy from {sibling.name}…
                  </MenuItem>
                ))}
              <MenuItem icon={RotateCcw} onSelect={() => setResetting(true)}>
                Reset to defaults…
              </MenuItem>
            </Menu>
          </span>
        )}
      </FilterBar>
      {rows.length > 0 ? (
        <Matrix connectionId={connection?.id} rows={rows} columns={page?.columns ?? []} setCells={setCells} />
      ) : (
        <EmptyState icon={SearchX} title="No event type matches">
          Try another word, or the provider's own code for the event.
        </EmptyState>
      )}
      <ConfirmDialog
        open={resetting}
        onOpenChange={setResetting}
        title={`Reset the toggles of ${connection?.name ?? (ofDomains ? "other domains" : "the workspace")}?`}
        description={`Every event type goes back to its default for ${editable.map(({ name }) => name).join(", ")}. This includes rows and columns that are not shown.`}
        confirmLabel="Reset to defaults"
        danger
        onConfirm={async () => setCells(types, editable, null, "Reset the toggles to their defaults")}
      />
      {connection && copyFrom && (
        <ConfirmDialog
          open
          onOpenChange={() => setCopyFrom(undefined)}
          title={`Copy the settings of ${copyFrom.name}?`}
          description={`They replace every toggle of ${connection.name}.`}
          confirmLabel="Copy settings"
          onConfirm={() => copy(copyFrom, connection)}
        />
      )}
    </div>
  );
}
