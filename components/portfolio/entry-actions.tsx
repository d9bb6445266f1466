"use client";

import { useMutation } from "@tanstack/react-query";
import { CalendarCog, Plus, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input, Select } from "@/components/ui/input";
import { Menu, MenuItem } from "@/components/ui/menu";
import { toastError } from "@/components/ui/toast";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import type { Removal } from "./remove-domains";
import { isUnheld, useEntries } from "./use-entries";

function DatesDialog({ domain, onClose }: { domain: ApiDomainDetail; onClose: () => void }): ReactNode {
  const entries = useEntries();
  const before = {
    names: [domain.name],
    expiresOn: domain.expiresOn ?? undefined,
    renewBy: domain.renewBy ?? undefined,
    autoRenew: domain.autoRenew ?? undefined,
  };
  const [entry, setEntry] = useState(before);
  const changed = (["expiresOn", "renewBy", "autoRenew"] as const).filter(
    (field) => entry[field] !== undefined && entry[field] !== before[field],
  );
  // Only what was changed is stated, so that an old renewal date does not get a new lease with the new expiry.
  const changes = { names: before.names, ...Object.fromEntries(changed.map((field) => [field, entry[field]])) };
  const canUndo = changed.every((field) => before[field] !== undefined);
  const fromRegistry = domain.holdings.some(({ current, rank }) => current && rank !== "file");
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Dates of ${domain.unicodeName}`}
      description={fromRegistry && "While the registry or a provider states an expiry, Herald goes by that one."}
      confirmLabel="Save"
      disabled={changed.length === 0}
      onConfirm={() => entries.correct(changes, canUndo ? before : undefined)}
    >
      <Field label="Expiry">
        <Input
          type="date"
          value={entry.expiresOn ?? ""}
          onChange={({ target }) => setEntry({ ...entry, expiresOn: target.value || undefined })}
        />
      </Field>
      <Field label="Renew by" optional help="If the registrar needs the renewal before the expiry.">
        <Input
          type="date"
          value={entry.renewBy ?? ""}
          onChange={({ target }) => setEntry({ ...entry, renewBy: target.value || undefined })}
        />
      </Field>
      <Field label="Auto-renew">
        <Select
          value={String(entry.autoRenew ?? "")}
          onChange={({ target }) =>
            setEntry({ ...entry, autoRenew: target.value ? target.value === "true" : undefined })
          }
          options={[
            ...(domain.autoRenew === null ? [{ value: "", label: "Not known" }] : []),
            { value: "true", label: "On" },
            { value: "false", label: "Off" },
          ]}
        />
      </Field>
    </ConfirmDialog>
  );
}

/** What a person can do with a domain that no provider holds. */
export function EntryActions({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const entries = useEntries();
  const [editing, setEditing] = useState(false);
  const names = [domain.name];
  const toggle = useMutation({
    mutationFn: () => (domain.inPortfolio ? entries.remove({ names }, domain.unicodeName) : entries.add({ names })),
    onError: (error) => toastError(error),
  });
  if (!domain.inPortfolio)
    return (
      <Button icon={Plus} loading={toggle.isPending} onClick={() => toggle.mutate()}>
        Add to portfolio
      </Button>
    );
  if (!isUnheld(domain)) return null;
  return (
    <>
      <Menu>
        <MenuItem icon={CalendarCog} onSelect={() => setEditing(true)}>
          Edit dates…
        </MenuItem>
        <MenuItem icon={Trash2} onSelect={() => toggle.mutate()}>
          Remove from portfolio
        </MenuItem>
      </Menu>
      {editing && <DatesDialog domain={domain} onClose={() => setEditing(false)} />}
    </>
  );
}

export function RemoveButton({ removal, onDone }: { removal: Removal; onDone: () => void }): ReactNode {
  const entries = useEntries();
  const remove = useMutation({
    mutationFn: () => entries.remove(removal),
    onSuccess: onDone,
    onError: (error) => toastError(error, "Could not remove"),
  });
  return (
    <Button size="sm" icon={Trash2} loading={remove.isPending} onClick={() => remove.mutate()}>
      Remove
    </Button>
  );
}
