"use client";

import { Menu as MenuIcon, Search, X } from "lucide-react";
import dynamic from "next/dynamic";
import { usePathname } from "next/navigation";
import { useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { LazyModal } from "@/components/ui/overlays/lazy-modal";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { useMe } from "@/components/session/me";
import { Sidebar } from "./sidebar";
import { useLiveUpdates } from "./use-live-updates";

const CommandMenu = dynamic(async () => (await import("./command-menu")).CommandMenu, { ssr: false });

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const { workspace } = useMe();
  const pathname = usePathname();
  const offline = useLiveUpdates() === "lost";
  const [searching, setSearching] = useState(false);
  // The page on which the phone's drawer was opened, so that leaving that page closes it.
  const [drawerOn, setDrawerOn] = useState<string>();
  if (drawerOn && drawerOn !== pathname) setDrawerOn(undefined);
  useHotkeys({ "mod+k": () => setSearching(!searching) });

  const closeDrawer = (): void => setDrawerOn(undefined);
  function search(): void {
    closeDrawer();
    setSearching(true);
  }

  return (
    <div className="flex min-h-dvh max-lg:flex-col">
      <a
        href="#main"
        className="fixed top-2 left-2 z-50 rounded-md bg-accent px-3 py-2 font-medium text-white not-focus:-translate-y-20"
      >
        Skip to content
      </a>
      <header className="w-56 shrink-0 border-r bg-canvas max-lg:hidden">
        <div className="sticky top-0 h-dvh">
          <Sidebar offline={offline} onSearch={search} />
        </div>
      </header>
      <header className="sticky top-0 z-30 flex h-12 shrink-0 items-center gap-2 border-b bg-canvas px-1 lg:hidden">
        <IconButton icon={MenuIcon} size="lg" label="Open navigation" onClick={() => setDrawerOn(pathname)} />
        <Logo className="size-5" />
        <span className="min-w-0 flex-1 truncate font-semibold">{workspace.name}</span>
        {offline && <span className="text-xs text-muted">Reconnecting…</span>}
        <IconButton icon={Search} size="lg" label="Jump to…" onClick={search} />
      </header>
      <LazyModal
        open={Boolean(drawerOn)}
        onOpenChange={closeDrawer}
        label="Navigation"
        className="inset-y-0 left-0 w-68 animate-fade border-r bg-canvas"
      >
        <Sidebar offline={offline} onSearch={search} onNavigate={closeDrawer} />
        <IconButton
          icon={X}
          variant="secondary"
          label="Close navigation"
          onClick={closeDrawer}
          className="absolute top-3 -right-11"
        />
      </LazyModal>
      <main id="main" tabIndex={-1} className="flex min-w-0 flex-1 flex-col outline-none">
        {children}
      </main>
      {searching && <CommandMenu onClose={() => setSearching(false)} />}
    </div>
  );
}
