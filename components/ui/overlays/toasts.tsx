"use client";

import { CircleAlert, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Toaster } from "sonner";
import { useMediaQuery } from "../use-media-query";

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
