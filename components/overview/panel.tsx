import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";

interface PanelProps {
  title: string;
  link: { href: string; label: string };
  className?: string;
  children: ReactNode;
}

export function Panel({ title, link, className, children }: PanelProps): ReactNode {
  return (
    <section aria-label={title} className={cn("flex min-w-0 flex-col overflow-clip rounded-lg border", className)}>
      <div className="flex h-10 shrink-0 items-center justify-between gap-3 border-b bg-subtle pr-2.5 pl-4">
        <h2 className="truncate font-semibold">{title}</h2>
        <Link
          href={link.href}
          prefetch={false}
          className="flex h-6 shrink-0 items-center gap-0.5 rounded-sm text-xs text-muted hover:text-fg"
        >
          {link.label}
          <ChevronRight aria-hidden className="size-3.5" />
        </Link>
      </div>
      {children}
    </section>
  );
}

/** A row of a panel that is one link. */
export const PANEL_ROW = "flex items-center gap-3 px-4 py-2.5 -outline-offset-2 hover:bg-subtle";
