"use client";

import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { CopyField } from "@/components/ui/copy";
import { Field } from "@/components/ui/field";
import { Switch } from "@/components/ui/input";
import { Card, Section } from "@/components/ui/page";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { ReachWarning, sendsWebhooks } from "./notices";
import { useConnectionMutation, type Connection, type ProviderDescription } from "./queries";
import { Registration, TestEvent } from "./registration";
import { Overlap, RotateButtons } from "./rotation";
import { SampleEvent } from "./sample-event";

interface Props {
  connection: Connection;
  provider: ProviderDescription;
}

function SourceIps({ connection: { id, restrictSourceIps }, provider }: Props): ReactNode {
  const change = useConnectionMutation(
    (on: boolean) => api("PATCH /api/v1/connections/{id}", { params: { id }, body: { restrictSourceIps: on } }),
    (error) => toastError(error, "Could not change the allow-list"),
  );
  if (!provider.webhook?.sourceIps.length) return null;
  return (
    <Field
      inline
      label={`Accept webhooks only from ${provider.name}’s addresses`}
      help={`${provider.webhook.sourceIps.join(", ")}. Behind a proxy, set TRUSTED_PROXIES first, or every webhook is refused.`}
    >
      <Switch checked={change.isPending ? change.variables : restrictSourceIps} onCheckedChange={change.mutate} />
    </Field>
  );
}

export function WebhookSection(props: Props): ReactNode {
  const { connection, provider } = props;
  const isAdmin = useCan("admin");
  const registers = connection.hasApi && provider.capabilities.includes("registration");
  if (!provider.webhook || !(isAdmin || registers)) return null;
  const where = provider.panel && sendsWebhooks(provider) ? provider.panel.location : "its webhook settings";
  return (
    <Section
      title={provider.webhook.experimental ? "Webhook (experimental)" : "Webhook"}
      actions={isAdmin && <RotateButtons {...props} />}
    >
      <Card className="flex flex-col gap-4">
        {registers && <Registration connection={connection} providerName={provider.name} />}
        <TestEvent connectionId={connection.id} />
        {connection.webhookUrl && (
          <>
            <div className="flex flex-col gap-1.5">
              <CopyField label="webhook URL" value={connection.webhookUrl} />
              <p className="text-xs text-muted">
                {!registers && `Give this URL to ${provider.name}, in ${where}. `}Keep it private, like a password.
              </p>
            </div>
            {sendsWebhooks(provider) && <ReachWarning />}
            <Overlap {...props} />
            <SourceIps {...props} />
          </>
        )}
        {isAdmin && <SampleEvent connectionId={connection.id} providerName={provider.name} />}
      </Card>
    </Section>
  );
}
