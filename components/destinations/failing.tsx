"use client";

import { useQuery } from "@tanstack/react-query";
import { CircleAlert } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { RelativeTime, useNow } from "@/components/ui/time";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { MINUTE } from "@/lib/shared/text/dates";
import { destinationQueries } from "./queries";

/** Two retries come within this time, so one lost request raises no alarm. */
const GRACE = MINUTE;
const NAMED = 3;

function useFailingDestinations(): ApiDestination[] {
  const { data = [] } = useQuery(destinationQueries.health());
  const now = useNow();
  if (now === undefined) return [];
  return data.filter(
    ({ status, failingSince }) =>
      status === "paused" || (status === "failing" && now - Date.parse(failingSince ?? "") >= GRACE),
  );
}

/** For the sidebar's link. */
export function FailingDestinationCount(): ReactNode {
  const { length } = useFailingDestinations();
  if (length === 0) return null;
  return (
    <span className="ml-auto flex items-center gap-1 text-xs font-medium text-danger tabular-nums">
      <CircleAlert aria-hidden className="size-3.5" />
      {length}
      <span className="sr-only"> failing</span>
    </span>
  );
}

/** For the overview. Nothing while every destination works. */
export function FailingDestinations(): ReactNode {
  const failing = useFailingDestinations();
  const [first] = failing;
  if (!first) return null;
  const alone = failing.length === 1;
  const names = failing.slice(0, NAMED).map(({ name }) => name);
  const action = (
    <Button size="sm" asChild>
      <Link href={alone ? `/destinations/${first.id}` : "/destinations"}>
        {alone ? "Open the destination" : "Open destinations"}
      </Link>
    </Button>
  );
  const title = `Notifications are not reaching ${alone ? first.name : `${failing.length} destinations`}`;
  return (
    <Callout tone="danger" title={title} action={action}>
      {alone ? (
        <>
          {first.status === "paused" && "Herald has paused it. "}
          {first.lastError} First failure: <RelativeTime value={first.failingSince} />.
        </>
      ) : (
        `${names.join(", ")}${failing.length > NAMED ? " and others" : ""}.`
      )}
    </Callout>
  );
}
