"use client";

import { KeyRound, Link2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { ConfirmDialog } from "@/components/ui/dialog";
import { RelativeTime } from "@/components/ui/time";
import { api } from "@/lib/api/client";
import { OVERLAP_HOURS } from "@/lib/shared/model/connections";
import { SecretsDialog } from "./notices";
import { useConnectionMutation, type Connection, type ProviderDescription } from "./queries";

interface Props {
  connection: Connection;
  provider: ProviderDescription;
}

export function RotateButtons({ connection, provider }: Props): ReactNode {
  const [asking, setAsking] = useState<"url" | "secrets">();
  const params = { id: connection.id };
  const url = useConnectionMutation(() => api("POST /api/v1/connections/{id}/rotate-url", { params }));
  const secrets = useConnectionMutation(() => api("POST /api/v1/connections/{id}/rotate-secrets", { params }));
  const automatic = ["registered", "suppressed", "stale"].includes(connection.webhookState ?? "");
  const handOver = automatic ? `Herald updates ${provider.name} for you.` : `Update ${provider.name} within that time.`;
  const byHand = secrets.data && !["stale", "registered"].includes(secrets.data.webhookState ?? "");
  return (
    <>
      <Button size="sm" icon={Link2} onClick={() => setAsking("url")}>
        Rotate URL
      </Button>
      {provider.webhook?.generatesSecrets && (
        <Button size="sm" icon={KeyRound} onClick={() => setAsking("secrets")}>
          Rotate secrets
        </Button>
      )}
      <ConfirmDialog
        open={asking !== undefined}
        onOpenChange={() => setAsking(undefined)}
        title={`Rotate the webhook ${asking === "secrets" ? "secrets" : "URL"}?`}
        description={`Old and new both work for ${OVERLAP_HOURS} hours, so no delivery is refused. ${handOver}`}
        confirmLabel="Rotate"
        onConfirm={() => (asking === "secrets" ? secrets : url).mutateAsync()}
      />
      {byHand && !asking && <SecretsDialog provider={provider} secrets={secrets.data.secrets} onDone={secrets.reset} />}
    </>
  );
}

export function Overlap({ connection, provider }: Props): ReactNode {
  const { id, oldUrlUntil, oldSecretsUntil, webhookState } = connection;
  const [asking, setAsking] = useState(false);
  const end = useConnectionMutation(() => api("DELETE /api/v1/connections/{id}/overlap", { params: { id } }));
  const what = [oldUrlUntil && "URL", oldSecretsUntil && "secrets"].filter(Boolean).join(" and ");
  if (!what) return null;
  const action = (
    <Button size="sm" onClick={() => setAsking(true)}>
      Stop accepting the old {what}
    </Button>
  );
  return (
    <Callout tone="accent" action={action}>
      Herald still accepts the old {what}. That ends{" "}
      <RelativeTime value={[oldUrlUntil ?? "", oldSecretsUntil ?? ""].sort()[1]} />.
      <ConfirmDialog
        open={asking}
        onOpenChange={setAsking}
        title={`Stop accepting the old ${what} now?`}
        description={
          webhookState === "registered"
            ? `${provider.name} has been updated. Only a retry of an earlier delivery could be refused.`
            : `Unless ${provider.name} has been updated, its events will be refused.`
        }
        confirmLabel="Stop accepting it"
        danger
        onConfirm={() => end.mutateAsync()}
      />
    </Callout>
  );
}
