"use client";

import { useQuery } from "@tanstack/react-query";
import { Keyboard, Sunrise } from "lucide-react";
import dynamic from "next/dynamic";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Segmented } from "@/components/ui/segmented";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { problemQueries } from "./queries";
import { KEYS } from "./use-problem-actions";
import type { ProblemsUrl, View } from "./use-problems-url";
import { VIEWS } from "./views";

const ShortcutsDialog = dynamic(async () => (await import("@/components/inbox/shortcuts-dialog")).ShortcutsDialog, {
  ssr: false,
});
const MorningDialog = dynamic(async () => (await import("./morning-dialog")).MorningDialog, { ssr: false });

const ACTING = {
  [KEYS.snooze]: "Snooze",
  [KEYS.dismiss]: "Dismiss",
  [KEYS.assign]: "Assign",
  [KEYS.take]: "Assign to yourself",
  [KEYS.comment]: "Comment",
  [KEYS.reopen]: "Reopen",
  "Ctrl Enter": "Confirm, while typing a note",
};

export function ProblemsHeader({ url }: { url: ProblemsUrl }): ReactNode {
  const [canAct, isAdmin] = [useCan("member"), useCan("admin")];
  const [dialog, setDialog] = useState<"keys" | "morning">();
  useHotkeys({ "?": () => setDialog("keys") });
  const { filter, view } = url;
  const all = useQuery(
    problemQueries.counts({ ...filter, assigneeId: view === "mine" ? null : filter.assigneeId }),
  ).data;
  const mine = useQuery({ ...problemQueries.counts({ ...filter, assigneeId: "me" }), enabled: canAct }).data;
  const counts = { ...all, mine: mine?.open, closed: undefined };
  const views = (Object.keys(VIEWS) as View[]).filter((value) => canAct || value !== "mine");
  const close = (): void => setDialog(undefined);

  return (
    <div className="@container border-b gutter">
      <div className="flex min-h-13 flex-wrap items-center gap-x-2 gap-y-1.5 py-2">
        <h1 className="mr-3 text-lg font-semibold tracking-tight">Problems</h1>
        <Segmented
          label="View"
          value={view}
          onValueChange={url.setView}
          options={views.map((value) => ({ value, label: VIEWS[value].label, count: counts[value] || undefined }))}
          className="@max-xl:order-last @max-sm:*:gap-1 @max-sm:*:px-1"
        />
        <div className="ml-auto">
          <Menu>
            {isAdmin && (
              <MenuItem icon={Sunrise} onSelect={() => setDialog("morning")}>
                Morning message…
              </MenuItem>
            )}
            <MenuItem icon={Keyboard} onSelect={() => setDialog("keys")}>
              Keyboard shortcuts
            </MenuItem>
          </Menu>
        </div>
      </div>
      {dialog === "keys" && <ShortcutsDialog thing="problem" acting={ACTING} onClose={close} />}
      {dialog === "morning" && <MorningDialog onClose={close} />}
    </div>
  );
}
