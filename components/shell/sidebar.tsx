"use client";

import { useQuery } from "@tanstack/react-query";
import { Search } from "lucide-react";
import type { ReactNode } from "react";
import { FailingDestinationCount } from "@/components/destinations/failing";
import { countLabel, eventQueries, WAITING } from "@/components/events/queries";
import { problemQueries } from "@/components/problems/queries";
import { StatusDot } from "@/components/ui/badge";
import { Kbd } from "@/components/ui/kbd";
import { AccountMenu, WorkspaceMenu } from "./menus";
import { useMe } from "@/components/session/me";
import { NavLink } from "./nav-link";
import { allowedPages, FOOT_PAGES, PAGE_GROUPS } from "./pages";

function InboxCount(): ReactNode {
  const { data } = useQuery(eventQueries.count(WAITING));
  if (!data?.count) return null;
  return (
    <span className="ml-auto text-xs text-muted tabular-nums">
      {countLabel(data)}
      <span className="sr-only"> unacknowledged</span>
    </span>
  );
}

function ProblemCount(): ReactNode {
  const { data } = useQuery(problemQueries.counts());
  if (!data?.open) return null;
  return (
    <span className={`ml-auto text-xs tabular-nums ${data.critical > 0 ? "font-medium text-danger" : "text-muted"}`}>
      {data.open.toLocaleString("en")}
      <span className="sr-only"> open</span>
    </span>
  );
}

interface SidebarProps {
  offline: boolean;
  onSearch: () => void;
  onNavigate?: () => void;
}

export function Sidebar({ offline, onSearch, onNavigate }: SidebarProps): ReactNode {
  const { role } = useMe().workspace;
  return (
    <div className="flex h-full flex-col gap-2 overflow-y-auto p-2.5 *:shrink-0">
      <WorkspaceMenu />
      <button
        type="button"
        onClick={onSearch}
        aria-keyshortcuts="Control+K Meta+K"
        className="flex h-8 items-center gap-2.5 rounded-md border bg-surface pr-1.5 pl-1.75 text-faint shadow-control hover:border-line-strong hover:text-fg"
      >
        <Search aria-hidden />
        Jump to…
        <Kbd aria-hidden className="ml-auto max-lg:hidden">
          Ctrl K
        </Kbd>
      </button>
      <nav aria-label="Main" className="flex grow flex-col gap-4 pt-1">
        {PAGE_GROUPS.map(({ label, pages }, index) => (
          <div key={index} className="flex flex-col gap-px">
            {label && <p className="px-2 pb-1 text-xs font-medium text-faint">{label}</p>}
            {allowedPages(pages, role).map((page) => (
              <NavLink key={page.href} page={page} onClick={onNavigate}>
                {page.href === "/inbox" && <InboxCount />}
                {page.href === "/problems" && <ProblemCount />}
                {page.href === "/destinations" && <FailingDestinationCount />}
              </NavLink>
            ))}
          </div>
        ))}
        <div className="mt-auto flex flex-col gap-px">
          <div role="status" className="px-3 text-xs text-muted">
            {offline && (
              <StatusDot tone="warning" pulse className="mb-2 gap-3.5">
                Reconnecting…
              </StatusDot>
            )}
          </div>
          {FOOT_PAGES.map((page) => (
            <NavLink key={page.href} page={page} onClick={onNavigate} />
          ))}
        </div>
      </nav>
      <AccountMenu />
    </div>
  );
}
