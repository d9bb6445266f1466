"use client";

import dynamic from "next/dynamic";
import { useQueryState } from "nuqs";
import type { ComponentProps, ReactNode } from "react";
import { eventHref } from "@/components/events/labels";
import { SplitView } from "@/components/ui/split-view";

const EventPanel = dynamic(async () => (await import("@/components/events/event-panel")).EventPanel, { ssr: false });

export function useOpenEvent(): [id: string | null, open: (id: string | null) => void] {
  const [open, setOpen] = useQueryState("event");
  // Only opening the panel is a step in history, so that one Back closes it.
  return [open, (id) => void setOpen(id, { history: id && !open ? "push" : "replace" })];
}

/** A page beside which its `EventLink`s open. */
export function WithEventPanel({ children }: { children: ReactNode }): ReactNode {
  const [id, open] = useOpenEvent();
  const close = (): void => open(null);
  return (
    <SplitView detailLabel="Event" onClose={close} detail={id && <EventPanel eventId={id} onClose={close} />}>
      {children}
    </SplitView>
  );
}

export function EventLink({ id, children, ...props }: ComponentProps<"a"> & { id: string }): ReactNode {
  const [, open] = useOpenEvent();
  return (
    <a
      {...props}
      href={eventHref(id)}
      onClick={(click) => {
        if (click.metaKey || click.ctrlKey || click.shiftKey) return;
        click.preventDefault();
        open(id);
      }}
    >
      {children}
    </a>
  );
}
