"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { statusOf } from "@/components/ui/errors";
import { OverlayHost } from "@/components/ui/overlays/host";
import { UrlStateProvider } from "./url-state";

function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // "always": Herald may well be on this machine, and a failure should show rather than wait for a network.
      queries: {
        networkMode: "always",
        staleTime: 5000,
        retry: (failures, error) => failures < 1 && (statusOf(error) ?? 500) >= 500,
      },
      mutations: { networkMode: "always" },
    },
  });
}

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(createQueryClient);
  return (
    <QueryClientProvider client={client}>
      <UrlStateProvider>{children}</UrlStateProvider>
      <OverlayHost />
    </QueryClientProvider>
  );
}
