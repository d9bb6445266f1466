"use client";

import { useState, type ReactNode } from "react";
import { useConnectionMutation } from "@/components/connections/queries";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { api } from "@/lib/api/client";
import type { Figures } from "./figures";

/** A comma is refused, as it separates thousands for some readers and decimals for others. */
const AMOUNT = /^(\d{1,9}(\.\d{0,2})?)?$/;

export function FloorDialog({ balance, onClose }: { balance: Figures; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState(String(balance.floor ?? ""));
  const amount = typed.trim();
  const valid = AMOUNT.test(amount);
  const save = useConnectionMutation(() =>
    api("PATCH /api/v1/connections/{id}/balance", {
      params: { id: balance.connectionId },
      body: { floor: amount === "" ? null : Number(amount) },
    }),
  );
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title="Minimum balance"
      description="Herald warns you when the balance falls under this, even if it covers the renewals that are due."
      confirmLabel="Save"
      disabled={!valid}
      onConfirm={() => save.mutateAsync()}
    >
      <Field
        label={`Amount in ${balance.currency}`}
        help="Leave this empty for no minimum."
        error={valid ? undefined : "Enter a number such as 250 or 99.50, with no commas."}
      >
        <Input inputMode="decimal" value={typed} onChange={({ target }) => setTyped(target.value)} />
      </Field>
    </ConfirmDialog>
  );
}
