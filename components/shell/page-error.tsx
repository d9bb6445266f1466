"use client";

import type { ReactNode } from "react";
import { ErrorState } from "@/components/ui/error-state";

export function PageError(): ReactNode {
  return (
    <div className="m-auto">
      <h1 className="sr-only">Error</h1>
      <ErrorState
        title="This page could not be shown"
        error="If it happens again, check that Herald can reach its database. Herald's log or the browser's console has the cause."
        onRetry={() => location.reload()}
      />
    </div>
  );
}
