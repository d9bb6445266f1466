"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { isCurrent, type PageLink } from "./pages";

export function NavLink({
  page,
  onClick,
  children,
}: {
  page: PageLink;
  onClick?: () => void;
  children?: ReactNode;
}): ReactNode {
  const current = isCurrent(page, usePathname());
  return (
    <Link
      href={page.href}
      onClick={onClick}
      aria-current={current ? "page" : undefined}
      className="flex h-9 shrink-0 items-center gap-2.5 rounded-md px-2 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:bg-fg/4 hover:text-fg aria-[current]:bg-fg/7 aria-[current]:text-fg lg:h-7.5"
    >
      <page.icon aria-hidden className={current ? "text-accent-text" : "text-faint"} />
      {page.label}
      {children}
    </Link>
  );
}
