"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { CopyField } from "@/components/ui/copy";
import { Dialog } from "@/components/ui/dialog";
import type { TestResult } from "@/lib/ingest/connections/schemas";
import { connectionQueries, type ProviderDescription } from "./queries";

export function sendsWebhooks({ webhook }: ProviderDescription): boolean {
  return webhook !== null && !webhook.experimental;
}

export function ReachWarning(): ReactNode {
  const warning = useQuery(connectionQueries.providers()).data?.reachWarning;
  if (!warning) return null;
  return (
    <Callout tone="warning" title="Providers cannot reach this Herald">
      {warning}
    </Callout>
  );
}

export function TestOutcome({ result }: { result?: TestResult }): ReactNode {
  if (!result) return null;
  return (
    <Callout
      role={result.ok ? "status" : "alert"}
      tone={result.ok ? "success" : "danger"}
      title={result.ok ? "The connection works" : "The test failed"}
    >
      {result.message}
    </Callout>
  );
}

interface SecretsDialogProps {
  provider: ProviderDescription;
  secrets: Record<string, string>;
  webhookUrl?: string;
  onDone: () => void;
}

/** For a person who has to enter Herald's generated secrets at the provider. */
export function SecretsDialog({ provider, secrets, webhookUrl, onDone }: SecretsDialogProps): ReactNode {
  const values = [
    ...(webhookUrl ? [{ label: "Webhook URL", value: webhookUrl }] : []),
    ...provider.fields.flatMap(({ name, label }) => (secrets[name] ? { label, value: secrets[name] } : [])),
  ];
  return (
    <Dialog
      open
      onOpenChange={onDone}
      title={`Enter these at ${provider.name}`}
      description="Copy the secrets into its webhook settings now. They will not be shown again."
      footer={
        <Button variant="primary" onClick={onDone}>
          I have copied them
        </Button>
      }
    >
      {values.map(({ label, value }) => (
        <div key={label} className="flex flex-col gap-1.5">
          <p className="font-medium">{label}</p>
          <CopyField label={label} value={value} />
        </div>
      ))}
    </Dialog>
  );
}

/** With API credentials Herald hands the secrets to the provider itself. */
export function mustCopySecrets({ hasApi, secrets }: { hasApi: boolean; secrets: object }): boolean {
  return !hasApi && Object.keys(secrets).length > 0;
}
