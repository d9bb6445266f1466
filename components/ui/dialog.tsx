"use client";

import { X } from "lucide-react";
import * as Primitive from "radix-ui/dialog";
import { useRef, useState, type ComponentProps, type ReactNode } from "react";
import { Button, IconButton } from "./button";
import { cn } from "./cn";
import { FormError } from "./field";

export interface OpenProps {
  open: boolean;
  onOpenChange: (open: boolean) => void;
}

/** A bare modal layer: a backdrop, trapped focus, and focus given back on closing. The caller places it. */
export function Modal({
  open,
  onOpenChange,
  label,
  className,
  children,
  ...props
}: OpenProps & ComponentProps<typeof Primitive.Content> & { label?: string }): ReactNode {
  const opener = useRef<Element | null>(null);
  return (
    <Primitive.Root open={open} onOpenChange={onOpenChange}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 animate-fade bg-black/45" />
        <Primitive.Content
          aria-describedby={undefined}
          onOpenAutoFocus={(event) => {
            opener.current = document.activeElement;
            if (!(event.target instanceof HTMLElement)) return;
            event.preventDefault();
            (
              event.target.querySelector<HTMLElement>("[data-autofocus]") ??
              event.target.querySelector<HTMLElement>("form:not([data-no-autofocus]) :is(input, textarea):enabled") ??
              event.target
            ).focus();
          }}
          // Radix gives focus back only to its own trigger, and these open from anywhere.
          onCloseAutoFocus={() => opener.current instanceof HTMLElement && opener.current.focus()}
          onInteractOutside={(event) => {
            if (event.target instanceof Element && event.target.closest("[data-sonner-toaster]"))
              event.preventDefault();
          }}
          className={cn("fixed z-40 flex flex-col bg-raised shadow-overlay outline-none", className)}
          {...props}
        >
          {label && <Primitive.Title className="sr-only">{label}</Primitive.Title>}
          {children}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

const WIDTHS = { sm: "sm:max-w-105", md: "sm:max-w-lg", lg: "sm:max-w-2xl", xl: "sm:max-w-5xl" };

interface DialogProps extends OpenProps {
  title: ReactNode;
  description?: ReactNode;
  footer?: ReactNode;
  size?: keyof typeof WIDTHS;
  /** Makes the body and footer one form, so that Enter and a submit button both call this. */
  onSubmit?: () => void;
  children?: ReactNode;
}

export function Dialog({
  title,
  description,
  footer,
  size = "md",
  onSubmit,
  children,
  ...state
}: DialogProps): ReactNode {
  const content = (
    <>
      <div className="flex min-h-0 flex-col gap-4 overflow-y-auto px-5 pb-5 *:shrink-0">
        {description && <div className="wrap-anywhere text-muted">{description}</div>}
        {children && <div className="flex flex-col gap-4 first:pt-2">{children}</div>}
      </div>
      {footer && <div className="flex flex-wrap items-center justify-end gap-2 border-t px-5 py-3">{footer}</div>}
    </>
  );
  return (
    <Modal
      {...state}
      className={cn(
        "inset-x-0 bottom-0 mx-auto max-h-[92dvh] animate-rise rounded-t-xl border sm:inset-x-4 sm:top-[9dvh] sm:bottom-auto sm:max-h-[84dvh] sm:rounded-xl",
        WIDTHS[size],
      )}
    >
      <Primitive.Title className="pt-4.5 pr-12 pb-1.5 pl-5 text-base font-semibold wrap-anywhere">
        {title}
      </Primitive.Title>
      {onSubmit ? (
        <form
          noValidate
          className="flex min-h-0 flex-col"
          onSubmit={(event) => {
            event.preventDefault();
            event.stopPropagation();
            onSubmit();
          }}
        >
          {content}
        </form>
      ) : (
        content
      )}
      <Primitive.Close asChild>
        <IconButton icon={X} label="Close" size="sm" className="absolute top-3.5 right-3.5" />
      </Primitive.Close>
    </Modal>
  );
}

interface ConfirmDialogProps extends Omit<DialogProps, "footer" | "onSubmit"> {
  confirmLabel: string;
  danger?: boolean;
  disabled?: boolean;
  /** The dialog waits for it, closes if it resolves and shows the reason if it rejects. */
  onConfirm: () => unknown;
}

export function ConfirmDialog({
  confirmLabel,
  danger,
  disabled,
  onConfirm,
  onOpenChange,
  children,
  ...props
}: ConfirmDialogProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  function close(): void {
    setError(undefined);
    onOpenChange(false);
  }

  async function confirm(): Promise<void> {
    setBusy(true);
    try {
      await onConfirm();
      close();
    } catch (cause) {
      setError(cause);
    } finally {
      setBusy(false);
    }
  }

  return (
    <Dialog
      size="sm"
      {...props}
      onOpenChange={close}
      onSubmit={() => void confirm()}
      footer={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} loading={busy} disabled={disabled}>
            {confirmLabel}
          </Button>
        </>
      }
    >
      {Boolean(children || error) && (
        <>
          {children}
          <FormError error={error} />
        </>
      )}
    </Dialog>
  );
}
