"use client";

import { useMutation } from "@tanstack/react-query";
import { PlugZap } from "lucide-react";
import { useState, type ReactNode } from "react";
import { initialValues, toConfig, type FieldValues } from "@/components/forms/field-values";
import { GeneratedFields } from "@/components/forms/generated-fields";
import { SetupSteps } from "@/components/forms/setup-steps";
import { useErrorFocus } from "@/components/forms/use-error-focus";
import { Button } from "@/components/ui/button";
import { fieldErrors } from "@/components/ui/errors";
import { Field, FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Card } from "@/components/ui/page";
import { api } from "@/lib/api/client";
import { DEFAULT_POLL_SECONDS } from "@/lib/shared/model/connections";
import type { TestResult } from "@/lib/ingest/connections/schemas";
import { sendsWebhooks, TestOutcome } from "./notices";
import { useConnectionMutation, type Connection, type ProviderDescription } from "./queries";
import { QueueFields, type QueueSettings } from "./queue-fields";

export interface FormValues extends QueueSettings {
  name: string;
  config: FieldValues;
  panelUrl?: string;
}

interface ConnectionFormProps {
  provider: ProviderDescription;
  /** Left out for a new one. */
  connection?: Connection;
  suggestedName?: string;
  save: (values: FormValues) => Promise<unknown>;
}

export function ConnectionForm({ provider, connection, suggestedName = "", save }: ConnectionFormProps): ReactNode {
  const { fields } = provider;
  const [name, setName] = useState(connection?.name ?? suggestedName);
  const [panelUrl, setPanelUrl] = useState(connection?.panelUrl ?? "");
  const [values, setValues] = useState(() => initialValues(fields, connection?.config));
  const [queue, setQueue] = useState<QueueSettings>({
    ackMode: connection?.ackMode ?? "auto",
    pollSeconds: connection?.pollSeconds ?? DEFAULT_POLL_SECONDS,
  });
  const config = toConfig(fields, values);
  const saving = useConnectionMutation(save);
  const testing = useMutation({
    mutationFn: (): Promise<TestResult> =>
      connection
        ? api("POST /api/v1/connections/{id}/test", { params: { id: connection.id }, body: { config } })
        : api("POST /api/v1/connections/test", { body: { provider: provider.id, config } }),
    onMutate: saving.reset,
    onSuccess: ({ learned }) => setValues((current) => ({ ...current, ...learned })),
  });
  const error = saving.error ?? testing.error;
  const errors = fieldErrors(error);
  const form = useErrorFocus(error);

  function submit(): void {
    testing.reset();
    // A secret that has been saved is not shown again, here either.
    const blanks = initialValues(fields.filter(({ secret }) => secret));
    saving.mutate({ name, config, panelUrl, ...queue }, { onSuccess: () => setValues({ ...values, ...blanks }) });
  }

  return (
    <div className="grid items-start gap-x-8 gap-y-6 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <form
        ref={form}
        noValidate
        className="min-w-0"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Card
          className="flex flex-col gap-4"
          footer={
            <>
              {provider.hasApi && (
                <Button icon={PlugZap} loading={testing.isPending} onClick={() => testing.mutate()}>
                  Test connection
                </Button>
              )}
              <Button type="submit" variant="primary" loading={saving.isPending}>
                {connection ? "Save changes" : "Add connection"}
              </Button>
            </>
          }
        >
          <Field label="Name" error={errors.name}>
            <Input value={name} aria-required onChange={({ target }) => setName(target.value)} />
          </Field>
          <GeneratedFields
            fields={fields}
            values={values}
            onChange={(next) => {
              setValues(next);
              if (testing.data) testing.reset();
            }}
            errors={fieldErrors(error, "config")}
            storedSecrets={connection?.storedSecrets}
          />
          {provider.capabilities.includes("queue") && (
            <QueueFields providerName={provider.name} value={queue} onChange={setQueue} />
          )}
          {connection && (
            <Field
              label="Link for “Open at provider”"
              optional
              error={errors.panelUrl}
              help={`Leave this empty to open ${provider.name}’s own panel. In a link, {domain} stands for the domain’s name.`}
            >
              <Input
                type="url"
                value={panelUrl}
                placeholder="https://panel.example.com/domains/{domain}"
                onChange={({ target }) => setPanelUrl(target.value)}
              />
            </Field>
          )}
          {!connection && sendsWebhooks(provider) && (
            <p className="text-muted">You get the webhook URL on the next page.</p>
          )}
          <TestOutcome result={testing.data} />
          {Object.keys(errors).length === 0 && <FormError error={error} />}
        </Card>
      </form>
      <div className={connection ? undefined : "max-lg:order-first"}>
        <SetupSteps steps={provider.setupSteps} />
      </div>
    </div>
  );
}
