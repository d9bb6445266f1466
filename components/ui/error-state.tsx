import { CloudAlert, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { messageOf } from "@/lib/shared/text/strings";
import { Button } from "./button";
import { EmptyState } from "./empty-state";

export function ErrorState({
  error,
  title = "This could not be loaded",
  onRetry,
}: {
  error: unknown;
  title?: string;
  onRetry?: () => void;
}): ReactNode {
  return (
    <div role="alert">
      <EmptyState
        icon={CloudAlert}
        title={title}
        action={
          onRetry && (
            <Button icon={RotateCw} onClick={onRetry}>
              Try again
            </Button>
          )
        }
      >
        {messageOf(error)}
      </EmptyState>
    </div>
  );
}
