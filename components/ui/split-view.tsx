"use client";

import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./button";
import { LazyModal } from "./overlays/lazy-modal";
import { useHotkeys } from "./use-hotkeys";
import { useMediaQuery } from "./use-media-query";

interface SplitViewProps {
  /** The open item, or nothing. */
  detail: ReactNode;
  detailLabel: string;
  onClose: () => void;
  children: ReactNode;
}

/** A page with a detail panel beside it. Where both do not fit, the panel is a sheet over the page. */
export function SplitView({ detail, detailLabel, onClose, children }: SplitViewProps): ReactNode {
  const wide = useMediaQuery("(min-width: 70rem)");
  const open = Boolean(detail);
  useHotkeys({ Escape: onClose }, open && wide === true);
  return (
    <div className="flex min-w-0 flex-1 items-start">
      <div className="flex min-w-0 flex-1 flex-col self-stretch">{children}</div>
      {open && wide && (
        <aside
          aria-label={detailLabel}
          className="sticky top-0 flex h-dvh w-[44%] max-w-160 shrink-0 flex-col border-l"
        >
          {detail}
        </aside>
      )}
      {wide === false && (
        <LazyModal
          open={open}
          onOpenChange={onClose}
          label={detailLabel}
          data-hotkeys
          className="inset-y-0 right-0 w-full animate-fade bg-surface sm:max-w-lg sm:border-l"
        >
          {detail}
        </LazyModal>
      )}
    </div>
  );
}

interface DetailPanelProps {
  title: ReactNode;
  actions?: ReactNode;
  /** When this changes, the body starts afresh, at the top. */
  scrollKey?: string;
  onClose: () => void;
  children: ReactNode;
}

export function DetailPanel({ title, actions, scrollKey, onClose, children }: DetailPanelProps): ReactNode {
  return (
    <>
      <div className="flex h-13 shrink-0 items-center gap-1 border-b pr-3 pl-4 sm:pl-5">
        {/* As a sheet, it would otherwise open with the focus in a note field, far down. */}
        <h2 data-autofocus tabIndex={-1} className="min-w-0 flex-1 truncate font-medium outline-none">
          {title}
        </h2>
        {actions}
        <IconButton icon={X} label="Close details" onClick={onClose} />
      </div>
      <div
        key={scrollKey}
        tabIndex={0}
        className="@container relative flex min-h-0 flex-1 flex-col gap-6 overflow-y-auto p-4 -outline-offset-2 *:shrink-0 sm:p-5"
      >
        {children}
      </div>
    </>
  );
}
