"use client";

import { useRef, type ReactNode } from "react";
import { OtherError, type Values } from "@/components/forms/form";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";

interface FormDialogProps {
  title: string;
  description?: ReactNode;
  submitLabel: string;
  danger?: boolean;
  /** It is given the values of the named fields. */
  mutation: { mutate: (values: Values) => void; error: unknown; isPending: boolean };
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered, so that no password stays behind in it. */
export function FormDialog({
  submitLabel,
  danger,
  mutation,
  onClose,
  children,
  ...heading
}: FormDialogProps): ReactNode {
  const submit = useRef<HTMLButtonElement>(null);
  return (
    <Dialog
      {...heading}
      open
      size="sm"
      onOpenChange={onClose}
      onSubmit={() => mutation.mutate(Object.fromEntries(new FormData(submit.current?.form ?? undefined)) as Values)}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button ref={submit} type="submit" variant={danger ? "danger" : "primary"} loading={mutation.isPending}>
            {submitLabel}
          </Button>
        </>
      }
    >
      {children}
      <OtherError error={mutation.error} />
    </Dialog>
  );
}
