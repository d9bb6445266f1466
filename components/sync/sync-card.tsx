"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DescriptionList } from "@/components/ui/description-list";
import { Card, Section } from "@/components/ui/page";
import { Progress } from "@/components/ui/progress";
import { ErrorState } from "@/components/ui/states";
import { RelativeTime, useNow } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { SyncPhase } from "@/lib/portfolio/sync/schemas";
import { describeTally } from "@/lib/shared/model/sync";
import { plural } from "@/lib/shared/text/strings";
import { isUnderWay, syncQueries, type Sync } from "./queries";

const PHASES: Record<SyncPhase, string> = {
  reading: "Reading the provider’s list",
  confirming: "Reading the list again, because some domains were missing",
  catching_up: "Processing the latest events",
  comparing: "Comparing with what Herald knows",
};

function SyncProgress({ progress }: Pick<Sync, "progress">): ReactNode {
  const label = progress ? PHASES[progress.phase] : "Waiting to start";
  if (!progress?.total) return <Progress label={label} />;
  const { done, total } = progress;
  const detail = `${done.toLocaleString("en")} of ${total.toLocaleString("en")}`;
  return <Progress label={label} value={done} max={total} detail={detail} />;
}

function NextSync({ status, nextAt }: Sync): ReactNode {
  const now = useNow();
  if (status === "paused") return "Paused with the connection";
  if (!nextAt) return "In progress";
  return now !== undefined && Date.parse(nextAt) <= now ? (
    "After the provider’s waiting events are processed"
  ) : (
    <RelativeTime value={nextAt} />
  );
}

function SyncFacts({ connectionId, sync }: { connectionId: string; sync: Sync }): ReactNode {
  const { last, status } = sync;
  return (
    <Card className="flex flex-col gap-3">
      {isUnderWay(sync) && <SyncProgress progress={sync.progress} />}
      {status === "failing" && (
        <Callout tone="danger" role="alert" title="The last sync failed">
          {sync.lastError} No domain is changed until Herald can read the whole list.
        </Callout>
      )}
      <DescriptionList
        items={[
          {
            label: status === "failing" ? "Last successful sync" : "Last sync",
            value: <RelativeTime value={last?.at} fallback="Not yet" />,
          },
          last && {
            label: "On the list",
            value: (
              <Link className="link" href={`/domains?connectionId=${connectionId}`}>
                {plural(last.listed, "domain")}
              </Link>
            ),
          },
          last && {
            label: "Differences",
            value: (
              <span className="flex flex-wrap gap-x-3">
                {describeTally(last) || "None"}
                <Link className="link" href={`/inbox?view=all&source=sync&connectionId=${connectionId}`}>
                  See what syncs have found
                </Link>
              </span>
            ),
          },
          { label: "Next sync", value: <NextSync {...sync} /> },
        ]}
      />
    </Card>
  );
}

/** A section of a connection's page. It shows nothing for a provider that has no domain list. */
export function SyncCard({ connectionId }: { connectionId: string }): ReactNode {
  const queryClient = useQueryClient();
  const options = syncQueries.one(connectionId);
  const { data: sync, error, refetch } = useQuery(options);
  const canSync = useCan("member");
  const start = useMutation({
    mutationFn: () => api("POST /api/v1/connections/{id}/sync", { params: { id: connectionId } }),
    onSuccess: (reply) => queryClient.setQueryData(options.queryKey, reply),
    onError: (cause) => toastError(cause, "Could not start the sync"),
  });

  if (error && !sync)
    return <ErrorState error={error} title="Could not load the domain sync" onRetry={() => void refetch()} />;
  if (!sync || sync.status === "unsupported") return null;
  const hasCredentials = sync.status !== "no_credentials";
  const button = (
    <Button
      size="sm"
      icon={RefreshCw}
      loading={start.isPending || isUnderWay(sync)}
      disabled={sync.status === "paused"}
      onClick={() => start.mutate()}
    >
      Sync now
    </Button>
  );
  return (
    <Section
      title="Domain sync"
      description="Reads the provider’s domain list daily, to find changes that came with no event."
      actions={canSync && hasCredentials && button}
    >
      {hasCredentials ? (
        <SyncFacts connectionId={connectionId} sync={sync} />
      ) : (
        <Card className="text-muted">
          Syncing needs API credentials in this connection’s settings. Without them, Herald knows only the domains that
          events mention.
        </Card>
      )}
    </Section>
  );
}
