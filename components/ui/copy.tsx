"use client";

import { Check, Copy } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { Button, IconButton } from "./button";
import { Callout } from "./callout";
import { cn } from "./cn";
import { toastError } from "./toast";

export async function copyText(text: string): Promise<void> {
  if (window.isSecureContext) return navigator.clipboard.writeText(text);
  // Browsers withhold the clipboard API from plain HTTP. The holder goes inside any dialog, which traps focus.
  const focused = document.activeElement;
  const holder = Object.assign(document.createElement("textarea"), { value: text, className: "sr-only" });
  (focused?.closest("[role=dialog]") ?? focused?.parentElement ?? document.body).append(holder);
  holder.select();
  const copied = document.execCommand("copy");
  holder.remove();
  if (focused instanceof HTMLElement) focused.focus();
  if (!copied) throw new Error("The browser refused. Select the text and copy it yourself.");
}

interface CopyButtonProps {
  value: string;
  label?: string;
  /** Shows the label beside the icon. */
  withLabel?: boolean;
  className?: string;
}

export function CopyButton({ value, label = "Copy", withLabel, className }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);

  const props = {
    icon: copied ? Check : Copy,
    className,
    onClick: () =>
      void copyText(value).then(
        () => setCopied(true),
        (error: unknown) => toastError(error, "Could not copy"),
      ),
  };
  return (
    <>
      {withLabel ? <Button {...props}>{label}</Button> : <IconButton size="sm" label={label} {...props} />}
      <span role="status" className="sr-only">
        {copied && "Copied"}
      </span>
    </>
  );
}

/** `label` names the value for the button: "webhook URL" gives "Copy webhook URL". */
export function CopyField({
  value,
  label,
  className,
}: {
  value: string;
  label: string;
  className?: string;
}): ReactNode {
  return (
    <div
      className={cn(
        "relative flex min-w-0 items-start gap-2 rounded-md border bg-subtle py-0.5 pr-0.5 pl-2.5",
        className,
      )}
    >
      <code className="min-w-0 flex-1 py-1.5 text-xs break-all whitespace-pre-wrap text-fg select-all">{value}</code>
      <CopyButton value={value} label={`Copy ${label}`} />
    </div>
  );
}

export function SecretReveal({
  value,
  label,
  children,
}: {
  value: string;
  label: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Callout tone="accent" title={`Copy this ${label} now`}>
      <p>It will not be shown again. {children}</p>
      <CopyField value={value} label={label} className="mt-2 bg-surface" />
    </Callout>
  );
}
