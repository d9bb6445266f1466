"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useMaySend } from "@/components/destinations/use-may-send";
import { Button, type ButtonProps } from "@/components/ui/button";
import { toastDone, toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { ApiDelivery } from "@/lib/delivery/queue/schemas";

/** Nothing where there is nothing to retry, or this person may not. */
export function RetryButton({ delivery, ...props }: ButtonProps & { delivery: ApiDelivery }): ReactNode {
  const { id, status, replacedById, attemptCount, destination } = delivery;
  const client = useQueryClient();
  const maySend = useMaySend();
  const retry = useMutation({
    mutationFn: () => api("POST /api/v1/deliveries/{id}/retry", { params: { id } }),
    onSuccess: () => toastDone(`Sending to ${destination.name}`),
    onError: (error) => toastError(error, "Could not retry"),
    onSettled: () => client.invalidateQueries({ queryKey: ["deliveries"] }),
  });
  if (status === "succeeded" || replacedById || !maySend(destination)) return null;
  return (
    <Button
      size="sm"
      {...props}
      loading={retry.isPending}
      onClick={(event) => {
        event.stopPropagation();
        retry.mutate();
      }}
    >
      {attemptCount > 0 ? "Retry" : "Send now"}
    </Button>
  );
}
