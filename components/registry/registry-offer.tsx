"use client";

import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { useRegistryChecks } from "./use-registry-checks";

/** Offers registry checks while they are off. Once accepted it stays, so that the choice can be undone. */
export function RegistryOffer({ className }: { className?: string }): ReactNode {
  const isAdmin = useCan("admin");
  const { enabled, touched, set } = useRegistryChecks();
  if (enabled === undefined || (enabled && !touched)) return null;
  return (
    <Callout
      className={className}
      tone={enabled ? "success" : "neutral"}
      title={enabled ? "Registry checks are on" : "Let Herald look up expiry dates"}
      action={
        isAdmin && (
          <Button size="sm" onClick={() => set(!enabled)}>
            {enabled ? "Turn off again" : "Turn on registry checks"}
          </Button>
        )
      }
    >
      Registry checks send the name of each domain in your portfolio to its registry, and download the list of
      registries from IANA. No contact is stored.{!isAdmin && " An admin can turn them on in Settings."}
    </Callout>
  );
}
