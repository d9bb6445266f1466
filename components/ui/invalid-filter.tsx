"use client";

import { FunnelX } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { oneLine } from "@/lib/shared/text/strings";
import { Button } from "./button";
import { EmptyState } from "./empty-state";

interface InvalidFilterProps {
  /** What the API said about each parameter that it refused, by path, such as `severity.0`. */
  errors: Record<string, string>;
  /** Shown if none of them came from the page's URL. */
  fallback: ReactNode;
}

/** A list's filters have the same names in the page's URL as in the API, so a refused one can be shown and removed. */
export function InvalidFilter({ errors, fallback }: InvalidFilterProps): ReactNode {
  const search = useSearchParams();
  const byName = new Map(Object.entries(errors).map(([path, message]) => [path.replace(/\..*/, ""), message]));
  const invalid = [...byName].filter(([name]) => search.has(name));
  if (invalid.length === 0) return fallback;

  function remove(): void {
    const url = new URL(location.href);
    for (const [name] of invalid) url.searchParams.delete(name);
    history.replaceState(null, "", url);
  }

  return (
    <div role="alert">
      <EmptyState
        icon={FunnelX}
        title="This link has a filter that Herald cannot use"
        action={<Button onClick={remove}>{invalid.length > 1 ? "Remove these filters" : "Remove this filter"}</Button>}
      >
        {invalid.map(([name, message]) => (
          <p key={name}>
            “{oneLine(search.get(name) ?? "", 60)}” is not valid here. {message}
          </p>
        ))}
      </EmptyState>
    </div>
  );
}
