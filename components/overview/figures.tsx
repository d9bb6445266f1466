import Link from "next/link";
import type { ReactNode } from "react";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { dueHref } from "./links";

export function Figures({
  overview: { problems, unacknowledged, dueSoon, portfolio },
}: {
  overview: Overview;
}): ReactNode {
  const figures = [
    { label: "Open problems", count: problems.open, href: "/problems" },
    { label: "Unacknowledged events", ...unacknowledged, href: "/inbox" },
    { label: "Due within 30 days", count: dueSoon.count, href: dueHref(dueSoon) },
    { label: "Domains held", count: portfolio, href: "/domains" },
  ];
  return (
    <ul className="grid grid-cols-2 gap-px border-t bg-line sm:grid-cols-4">
      {figures.map((figure) => (
        <li key={figure.label}>
          <Link
            href={figure.href}
            className="flex h-full flex-col justify-between bg-surface px-4 py-2.5 -outline-offset-2 hover:bg-subtle"
          >
            <span className="text-xs leading-5 text-muted">{figure.label}</span>{" "}
            <span className="text-xl font-semibold tracking-tight tabular-nums">
              {figure.count.toLocaleString("en")}
              {"more" in figure && figure.more && "+"}
            </span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
