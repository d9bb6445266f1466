"use client";

import { CircleAlert, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { toast, Toaster } from "sonner";
import { messageOf } from "@/lib/shared/text/strings";
import { useMediaQuery } from "./use-media-query";

/** Toasts keep clear of the account menu: beside the sidebar, or at the top where the sidebar is a drawer. */
export function Toasts(): ReactNode {
  const besideSidebar = useMediaQuery("(min-width: 64rem)");
  return (
    <Toaster
      position={besideSidebar ? "bottom-left" : "top-center"}
      offset={{ top: "3.5rem", bottom: "1rem", left: "15rem" }}
      mobileOffset={{ top: "3.5rem" }}
      icons={{ success: <CircleCheck className="text-success" />, error: <CircleAlert className="text-danger" /> }}
      toastOptions={{
        unstyled: true,
        classNames: {
          toast:
            "pointer-events-auto flex w-full items-center gap-2.5 rounded-lg border border-line-strong bg-raised px-3.5 py-2.5 font-sans text-sm text-fg shadow-overlay data-[expanded=false]:data-[front=false]:*:opacity-0",
          content: "min-w-0 flex-1",
          title: "font-medium",
          description: "text-muted",
          actionButton: "-mr-1.5 h-7 shrink-0 rounded-md px-2 font-medium text-accent-text hover:bg-hover",
        },
      }}
    />
  );
}

export function toastDone(message: string, description?: ReactNode): void {
  toast.success(message, { description });
}

export function toastTrouble(title: string, description: ReactNode): void {
  toast.error(title, { description, duration: 10_000 });
}

/** `title` says what did not happen; the error says why. */
export function toastError(error: unknown, title: string = "That did not work"): void {
  toastTrouble(title, messageOf(error));
}

export function toastUndo(message: string, undo: () => unknown): void {
  async function run(): Promise<void> {
    try {
      await undo();
    } catch (error) {
      toastError(error, "Could not undo");
    }
  }
  toast.success(message, { duration: 8000, action: { label: "Undo", onClick: () => void run() } });
}
