"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { useOverlays } from "@/components/ui/overlays/loader";
import { api } from "@/lib/api/client";
import { switchTo } from "./session";

interface Workspace {
  id: string;
  name: string;
}

/** Shown when another window has switched workspace. Staying needs no reload, so nothing that was typed is lost. */
export function SwitchedDialog({ here, other }: { here: Workspace; other: Workspace }): ReactNode {
  const client = useQueryClient();
  const stay = useMutation({
    mutationFn: () => api("PUT /api/v1/me/workspace", { body: { workspaceId: here.id } }),
    onSuccess: () => client.invalidateQueries(),
  });
  const overlays = useOverlays();
  if (!overlays) return null;
  return (
    <overlays.Dialog
      open
      onOpenChange={() => stay.mutate()}
      onSubmit={() => stay.mutate()}
      title="You switched workspace in another window"
      description={
        <>
          This page shows <strong className="font-medium text-fg">{here.name}</strong>, but your browser is now in{" "}
          <strong className="font-medium text-fg">{other.name}</strong>. If you stay, what you typed here is kept.
        </>
      }
      footer={
        <>
          <Button className="max-w-full" onClick={() => void switchTo(other.id)}>
            <span className="truncate">Go to {other.name}</span>
          </Button>
          <Button type="submit" variant="primary" className="max-w-full" loading={stay.isPending} data-autofocus>
            <span className="truncate">Stay in {here.name}</span>
          </Button>
        </>
      }
    >
      {stay.error && <FormError error={stay.error} />}
    </overlays.Dialog>
  );
}
