"use client";

import { useQuery } from "@tanstack/react-query";
import { Inbox, SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { countLabel, eventQueries } from "@/components/events/queries";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";
import type { InboxUrl } from "./use-inbox-url";

export function InboxEmpty({ url }: { url: InboxUrl }): ReactNode {
  const canConnect = useCan("admin");
  const inInbox = url.view === "inbox";
  const outside = useQuery({ ...eventQueries.count({ ...url.filter, inbox: false }), enabled: inInbox });
  if (outside.isLoading) return null;

  if (inInbox && outside.data?.count) {
    return (
      <EmptyState
        icon={Inbox}
        title={url.filtered ? "Nothing in the inbox matches" : "Nothing in the inbox"}
        action={<Button onClick={() => url.setView("all")}>Show {countLabel(outside.data)} in all events</Button>}
      >
        The inbox leaves out imported history, muted domains and event types that are turned off.
      </EmptyState>
    );
  }
  if (url.filtered) {
    return (
      <EmptyState
        icon={SearchX}
        title="No events match"
        action={<Button onClick={url.clearFilters}>Clear filters</Button>}
      >
        Search looks in summaries, domain names, customers, types and IDs.
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={Inbox}
      title="No events yet"
      action={
        canConnect && (
          <Button asChild variant="primary">
            <Link href="/connections">Connect a provider</Link>
          </Button>
        )
      }
    >
      Once a provider is connected, its renewals, transfers and other events appear here as they happen.
    </EmptyState>
  );
}
