"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Bell, BellOff, Tags } from "lucide-react";
import { useState, type ReactNode } from "react";
import { EntryActions } from "@/components/portfolio/entry-actions";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { toastError, toastUndo } from "@/components/ui/toast";
import { api, type Body } from "@/lib/api/client";
import { FOR_GOOD } from "@/lib/shared/model/domains";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { CheckNow } from "./check-now";
import { CustomerField, splitTags, TagsField } from "./label-fields";
import { UntilField, useUntil } from "./until-field";

type Edit = Body<"PATCH /api/v1/domains/{name}">;

/** Saves an edit, and offers to save `undo` in its place. */
function useEdit(name: string): (edit: Edit, done: string, undo: Edit) => Promise<void> {
  const client = useQueryClient();
  async function save(body: Edit): Promise<void> {
    await api("PATCH /api/v1/domains/{name}", { params: { name }, body });
    await client.invalidateQueries({ queryKey: ["domains"] });
  }
  return async (edit, done, undo) => {
    await save(edit);
    toastUndo(done, () => save(undo));
  };
}

interface DialogProps {
  domain: ApiDomainDetail;
  onClose: () => void;
}

function LabelsDialog({ domain, onClose }: DialogProps): ReactNode {
  const edit = useEdit(domain.name);
  const [tags, setTags] = useState(domain.tags.join(", "));
  const [customer, setCustomer] = useState(domain.customer ?? "");
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title="Tags and customer"
      confirmLabel="Save"
      onConfirm={() =>
        edit({ tags: splitTags(tags), customer }, "Saved", { tags: domain.tags, customer: domain.customer })
      }
    >
      <TagsField label="Tags" value={tags} onValueChange={setTags} />
      <CustomerField label="Customer" value={customer} onValueChange={setCustomer} />
    </ConfirmDialog>
  );
}

function MuteDialog({ domain, onClose }: DialogProps): ReactNode {
  const edit = useEdit(domain.name);
  const choice = useUntil();
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      title={`Mute ${domain.unicodeName}`}
      description="Nobody is notified about this domain, even of critical events. Herald still records its events and shows its problems."
      confirmLabel="Mute"
      disabled={!choice.until}
      onConfirm={() => edit({ mutedUntil: choice.until }, `Muted ${domain.unicodeName}`, { mutedUntil: null })}
    >
      <UntilField label="Mute for" choice={choice} forever />
    </ConfirmDialog>
  );
}

export function DomainActions({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const edit = useEdit(domain.name);
  const [dialog, setDialog] = useState<"labels" | "mute">();
  const { mutedUntil } = domain;
  const unmute = useMutation({
    mutationFn: () =>
      edit({ mutedUntil: null }, `Unmuted ${domain.unicodeName}`, {
        mutedUntil: mutedUntil === FOR_GOOD ? "forever" : mutedUntil,
      }),
    onError: (error) => toastError(error, "Could not unmute"),
  });
  const close = (): void => setDialog(undefined);
  return (
    <>
      <CheckNow domain={domain} />
      <Button icon={Tags} onClick={() => setDialog("labels")}>
        Tags and customer
      </Button>
      <Button
        icon={mutedUntil ? Bell : BellOff}
        loading={unmute.isPending}
        onClick={() => (mutedUntil ? unmute.mutate() : setDialog("mute"))}
      >
        {mutedUntil ? "Unmute" : "Mute"}
      </Button>
      <EntryActions domain={domain} />
      {dialog === "labels" && <LabelsDialog domain={domain} onClose={close} />}
      {dialog === "mute" && <MuteDialog domain={domain} onClose={close} />}
    </>
  );
}
