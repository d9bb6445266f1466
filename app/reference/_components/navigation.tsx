"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { useRef, useState, type ReactNode } from "react";
import { SearchInput } from "@/components/ui/search-input";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { Method } from "./marks";

interface NavigationSection {
  href: string;
  title: string;
  operations: { id: string; method: string; path: string; summary: string }[];
}

export function ReferenceNavigation({ sections }: { sections: NavigationSection[] }): ReactNode {
  const pathname = usePathname();
  const [search, setSearch] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useHotkeys({ "/": () => input.current?.select() });
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const found = sections.flatMap(({ href, title, operations }) =>
    operations
      .filter(({ method, path, summary }) =>
        words.every((word) => `${title} ${method} ${path} ${summary}`.toLowerCase().includes(word)),
      )
      .map((operation) => ({ ...operation, href: `${href}#${operation.id}` })),
  );

  return (
    <nav aria-label="API reference" className="flex min-h-0 flex-col gap-2">
      <SearchInput ref={input} label="Find a route" value={search} onValueChange={setSearch} className="sm:w-full" />
      {words.length > 0 ? (
        <ul className="overflow-y-auto max-lg:max-h-72">
          {found.length === 0 && <li className="px-2 py-1.5 text-muted">No route matches.</li>}
          {found.map(({ href, method, summary }) => (
            <li key={href}>
              <Link
                href={href}
                prefetch={false}
                className="flex items-baseline gap-1 rounded-md px-2 py-1.5 -outline-offset-2 hover:bg-fg/4"
              >
                <Method method={method} className="w-12" />
                {summary}
              </Link>
            </li>
          ))}
        </ul>
      ) : (
        <ul className="flex gap-px overflow-auto lg:flex-col">
          {sections.map(({ href, title, operations }) => (
            <li key={href}>
              <Link
                href={href}
                prefetch={false}
                aria-current={href === pathname ? "page" : undefined}
                className="flex h-7.5 items-center justify-between gap-2 rounded-md px-2 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:bg-fg/4 hover:text-fg aria-[current]:bg-fg/7 aria-[current]:text-fg"
              >
                {title}
                {operations.length > 0 && (
                  <span className="text-xs font-normal max-lg:hidden">{operations.length}</span>
                )}
              </Link>
            </li>
          ))}
        </ul>
      )}
    </nav>
  );
}
