"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { destinationQueries, useDestinationMutation } from "@/components/destinations/queries";
import { useMe } from "@/components/session/me";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Checkbox, Select } from "@/components/ui/input";
import { QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { problemQueries } from "./queries";

type Settings = Reply<"GET /api/v1/problems/morning-message">;

const HOURS = Array.from({ length: 24 }, (_, hour) => ({
  value: String(hour),
  label: `${String(hour).padStart(2, "0")}:00`,
}));

function Destinations({ chosen, onChange }: { chosen: string[]; onChange: (ids: string[]) => void }): ReactNode {
  const query = useQuery(destinationQueries.list());
  const usable = query.data?.filter(({ kind }) => kind !== "passthrough") ?? [];
  return (
    <fieldset className="flex flex-col gap-2">
      <legend className="mb-2 font-medium">Send it to</legend>
      <QueryState query={query}>
        {() =>
          usable.map(({ id, name, enabled }) => (
            <Field
              key={id}
              inline
              label={<span className="font-normal">{enabled ? name : `${name} (turned off)`}</span>}
            >
              <Checkbox
                checked={chosen.includes(id)}
                onCheckedChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((other) => other !== id))}
              />
            </Field>
          ))
        }
      </QueryState>
      {query.data && usable.length === 0 ? (
        <Link href="/destinations/new" className="w-fit link">
          Add a destination first
        </Link>
      ) : (
        <p className="text-xs leading-4.5 text-muted">
          Each gets the whole list, whatever its own filters. Choose none to turn it off.
        </p>
      )}
    </fieldset>
  );
}

export function MorningDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { workspace } = useMe();
  const query = useQuery(problemQueries.morningMessage());
  const [edited, setEdited] = useState<Settings>();
  const settings = edited ?? query.data;
  const save = useDestinationMutation((body: Settings) => api("PUT /api/v1/problems/morning-message", { body }));

  async function confirm(): Promise<void> {
    if (!settings) return;
    const { destinationIds } = await save.mutateAsync(settings);
    toastDone(`The morning message is ${destinationIds.length > 0 ? "on" : "off"}`);
  }

  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title="Morning message"
      description="The open problems by deadline, with their assignees, once a day. Nothing is sent when none is open."
      confirmLabel="Save"
      disabled={!settings}
      onConfirm={confirm}
    >
      <QueryState query={{ ...query, data: settings }}>
        {(now) => (
          <>
            <Field
              label="Time"
              help={`In the workspace’s time zone, ${workspace.timeZone}. If that time has passed, today’s is sent now.`}
            >
              <Select
                value={now.hour}
                options={HOURS}
                onChange={({ target }) => setEdited({ ...now, hour: Number(target.value) })}
              />
            </Field>
            <Destinations
              chosen={now.destinationIds}
              onChange={(destinationIds) => setEdited({ ...now, destinationIds })}
            />
          </>
        )}
      </QueryState>
    </ConfirmDialog>
  );
}
