"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { NoMailServer } from "@/components/destinations/notices";
import { useDestinationMutation } from "@/components/destinations/queries";
import { useMe } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { problemQueries } from "./queries";

/** Offers a personal destination to someone who has none. One that they turned off is their choice. */
export function EmailOffer({ className }: { className?: string }): ReactNode {
  const { user } = useMe();
  const own = useQuery(problemQueries.assignees()).data?.find(({ id }) => id === user.id);
  const create = useDestinationMutation(() => api("PUT /api/v1/me/destination", { body: { notifyOn: "none" } }));
  if (create.isSuccess)
    return (
      <div className={className}>
        <Callout tone="success" role="status" className="not-last:mb-2">
          New assignments will be emailed to {user.email}. You can change this on your account page.
        </Callout>
        <NoMailServer />
      </div>
    );
  if (own?.destination !== "none") return null;
  return (
    <Callout
      className={className}
      action={
        <Button
          size="sm"
          loading={create.isPending}
          onClick={() => create.mutate(undefined, { onError: (error) => toastError(error) })}
        >
          Email me
        </Button>
      }
    >
      Herald does not email you yet when a problem is assigned to you.
    </Callout>
  );
}
