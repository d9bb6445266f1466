"use client";

import { CheckCheck, Keyboard, RotateCw } from "lucide-react";
import dynamic from "next/dynamic";
import { useState, type ReactNode } from "react";
import type { EventDialog } from "@/components/events/event-dialogs";
import { ExportItems } from "@/components/portfolio/export-items";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";
import { Segmented } from "@/components/ui/segmented";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { urlOf } from "@/lib/api/client";
import type { InboxUrl } from "./use-inbox-url";

const ShortcutsDialog = dynamic(async () => (await import("./shortcuts-dialog")).ShortcutsDialog, { ssr: false });

const VIEWS = [
  { value: "inbox", label: "Inbox" },
  { value: "all", label: "All events" },
] as const;

const ACTING = {
  e: "Acknowledge and go to the next",
  n: "Acknowledge with a note",
  u: "Mark unacknowledged",
  r: "Replay",
};

interface InboxHeaderProps {
  url: InboxUrl;
  anyWaiting: boolean;
  onDialog: (dialog: EventDialog) => void;
}

export function InboxHeader({ url, anyWaiting, onDialog }: InboxHeaderProps): ReactNode {
  const canAct = useCan("member");
  const [helping, setHelping] = useState(false);
  useHotkeys({ "?": () => setHelping(true) });
  const { filter } = url;

  return (
    <div className="@container flex h-13 items-center gap-2 border-b gutter">
      <h1 className="mr-3 text-lg font-semibold tracking-tight @max-md:sr-only">Inbox</h1>
      <Segmented label="View" value={url.view} onValueChange={url.setView} options={VIEWS} className="mr-auto" />
      {canAct && anyWaiting && (
        <Button icon={CheckCheck} onClick={() => onDialog({ kind: "acknowledge", target: { filter } })}>
          <span>
            <span className="@max-md:sr-only">Acknowledge </span>all
          </span>
        </Button>
      )}
      <Menu>
        <MenuLabel>Every event that matches the filter</MenuLabel>
        {canAct && (
          <MenuItem icon={RotateCw} onSelect={() => onDialog({ kind: "replay", target: { filter } })}>
            Replay all that match…
          </MenuItem>
        )}
        <ExportItems hrefOf={(form) => urlOf("GET /api/v1/events/export", { query: { ...filter, ...form } })} />
        <MenuSeparator />
        <MenuItem icon={Keyboard} onSelect={() => setHelping(true)}>
          Keyboard shortcuts
        </MenuItem>
      </Menu>
      {helping && <ShortcutsDialog thing="event" acting={ACTING} onClose={() => setHelping(false)} />}
    </div>
  );
}
