"use client";

import { useQueryClient } from "@tanstack/react-query";
import { KeyRound, Power, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Checkbox } from "@/components/ui/input";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { SecretDialog } from "./notices";
import { destinationQueries, useDestinationMutation } from "./queries";
import type { Controls } from "./use-controls";

interface DestinationMenuProps {
  destination: ApiDestination;
  controls: Controls;
  onSwitch: (enabled: boolean) => void;
}

export function DestinationMenu({
  destination: { id, name, enabled, signed },
  controls,
  onSwitch,
}: DestinationMenuProps): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const [asking, setAsking] = useState<"rotate" | "delete">();
  const [now, setNow] = useState(false);
  const rotation = useDestinationMutation(() =>
    api("POST /api/v1/destinations/{id}/rotate-secret", { params: { id }, body: { now } }),
  );

  async function remove(): Promise<void> {
    await controls.remove();
    client.setQueryData(destinationQueries.list().queryKey, (rows) => rows?.filter((row) => row.id !== id));
    toastDone(`Deleted ${name}`);
    router.replace("/destinations");
  }

  return (
    <>
      <Menu>
        <MenuItem icon={Power} onSelect={() => onSwitch(!enabled)}>
          {enabled ? "Turn off" : "Turn on"}
        </MenuItem>
        {signed && (
          <MenuItem icon={KeyRound} onSelect={() => setAsking("rotate")}>
            Rotate signing secret
          </MenuItem>
        )}
        <MenuSeparator />
        <MenuItem icon={Trash2} danger onSelect={() => setAsking("delete")}>
          Delete
        </MenuItem>
      </Menu>
      <ConfirmDialog
        open={asking === "rotate"}
        onOpenChange={() => setAsking(undefined)}
        title="Rotate the signing secret?"
        description="For 24 hours every request carries signatures from both the old and the new secret, so that you can update your receiver with no gap."
        confirmLabel="Rotate secret"
        onConfirm={() => rotation.mutateAsync()}
      >
        <Field
          inline
          label="Stop using the old secret now"
          help="Your receiver refuses requests until it has the new one. They are retried."
        >
          <Checkbox checked={now} onCheckedChange={setNow} />
        </Field>
      </ConfirmDialog>
      <ConfirmDialog
        open={asking === "delete"}
        onOpenChange={() => setAsking(undefined)}
        title={`Delete ${name}?`}
        description="Its notification settings and delivery log are permanently deleted, and pending notifications are cancelled. Events are kept. To stop it for a while, turn it off instead."
        confirmLabel="Delete destination"
        danger
        onConfirm={remove}
      />
      {rotation.data && !asking && <SecretDialog secret={rotation.data.secret} onDone={rotation.reset} />}
    </>
  );
}
