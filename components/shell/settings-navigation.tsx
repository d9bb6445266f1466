"use client";

import { usePathname } from "next/navigation";
import { useEffect, useRef, type ReactNode } from "react";
import { useMe } from "@/components/session/me";
import { NavLink } from "./nav-link";
import { allowedPages, SETTINGS_PAGES } from "./pages";

export function SettingsNavigation(): ReactNode {
  const { role } = useMe().workspace;
  const pathname = usePathname();
  const strip = useRef<HTMLElement>(null);
  useEffect(() => {
    const current = strip.current?.querySelector<HTMLElement>("[aria-current]");
    if (current) strip.current?.scrollTo({ left: current.offsetLeft - 64 });
  }, [pathname]);

  return (
    <nav
      ref={strip}
      aria-label="Settings"
      className="relative flex shrink-0 gap-0.5 overflow-x-auto p-2 max-xl:border-b xl:sticky xl:top-0 xl:h-dvh xl:w-56 xl:flex-col xl:border-r xl:p-3"
    >
      <p className="px-2 pt-4 pb-2 text-xs font-medium text-faint max-xl:hidden">Settings</p>
      {allowedPages(SETTINGS_PAGES, role).map((page) => (
        <NavLink key={page.href} page={page} />
      ))}
    </nav>
  );
}
