"use client";

import { useRouter } from "next/navigation";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { useCallback, type ReactNode } from "react";
import { rememberList } from "@/components/ui/use-list-href";
import { pendingNavigation } from "./pending-navigation";

/**
 * Keeps filters and other page state in the URL. Next cancels a pending navigation whenever the URL is written, and a
 * search box writes it a moment after the last key. So a navigation that a write cancels is started again.
 */
export function UrlStateProvider({ children }: { children: ReactNode }): ReactNode {
  const router = useRouter();
  const beforeWrite = useCallback(
    (search: URLSearchParams) => {
      const pending = pendingNavigation();
      if (pending) {
        // The page is left before it renders with this search.
        rememberList(pending.from, search);
        queueMicrotask(() => router[pending.type](pending.url));
      }
      return search;
    },
    [router],
  );
  return <NuqsAdapter processUrlSearchParams={beforeWrite}>{children}</NuqsAdapter>;
}
