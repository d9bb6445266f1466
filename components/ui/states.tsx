import { CloudAlert, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { messageOf } from "@/lib/shared/text/strings";
import { Button } from "./button";
import { Callout } from "./callout";
import { cn } from "./cn";
import { EmptyState } from "./empty-state";
import { fieldErrors } from "./errors";
import { InvalidFilter } from "./invalid-filter";

export { EmptyState };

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

export function Skeleton({ className }: { className?: string }): ReactNode {
  return <span aria-hidden className={cn("block h-3.5 animate-pulse rounded-sm bg-hover", className)} />;
}

const BAR_WIDTHS = ["w-2/5", "w-3/5", "w-1/3", "w-1/2"];

export function SkeletonRows({ rows = 6, className }: { rows?: number; className?: string }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className={className}>
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="flex h-10 items-center gap-3">
          <Skeleton className="size-4" />
          <Skeleton className={BAR_WIDTHS[row % BAR_WIDTHS.length]} />
          <Skeleton className="ml-auto w-12" />
        </div>
      ))}
    </div>
  );
}

interface QueryStateProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  loading?: ReactNode;
  children: (data: Data) => ReactNode;
}

/** A query's loading and failed states. When only a refresh fails, the data stays, under a notice. */
export function QueryState<Data>({ query, loading = <SkeletonRows />, children }: QueryStateProps<Data>): ReactNode {
  const retry = (): void => void query.refetch();
  if (query.data === undefined) {
    if (!query.error) return loading;
    const failed = <ErrorState error={query.error} onRetry={retry} />;
    return <InvalidFilter errors={fieldErrors(query.error)} fallback={failed} />;
  }
  return (
    <>
      {Boolean(query.error) && (
        <Callout
          role="status"
          title="This may be out of date"
          className="my-2"
          action={
            <Button size="sm" onClick={retry}>
              Try again
            </Button>
          }
        >
          {messageOf(query.error)}
        </Callout>
      )}
      {children(query.data)}
    </>
  );
}

export function LoadMore({
  query,
}: {
  query: { hasNextPage: boolean; isFetchingNextPage: boolean; fetchNextPage: () => unknown };
}): ReactNode {
  if (!query.hasNextPage) return null;
  return (
    <div className="flex justify-center py-3">
      <Button loading={query.isFetchingNextPage} onClick={() => void query.fetchNextPage()}>
        Load more
      </Button>
    </div>
  );
}
