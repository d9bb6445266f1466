import type { ReactNode } from "react";
import { messageOf } from "@/lib/shared/text/strings";
import { Button } from "./button";
import { Callout } from "./callout";
import { EmptyState } from "./empty-state";
import { ErrorState } from "./error-state";
import { fieldErrors } from "./errors";
import { InvalidFilter } from "./invalid-filter";
import { Skeleton, SkeletonRows } from "./skeleton";

// Error and loading pages import these from their own files, as each such page gets its own copy of what it imports.
export { EmptyState, ErrorState, Skeleton, SkeletonRows };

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
