"use client";

import { useQuery } from "@tanstack/react-query";
import { Unplug } from "lucide-react";
import { parseAsStringLiteral, useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { BalanceCard } from "@/components/balance/balance-card";
import { MailboxCard } from "@/components/messages/mailbox-card";
import { useCan } from "@/components/session/me";
import { SyncCard } from "@/components/sync/sync-card";
import { Badge } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { statusOf } from "@/components/ui/errors";
import { Page, PageHeader } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { EmptyState, QueryState, SkeletonRows } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { TestResult } from "@/lib/ingest/connections/schemas";
import { ConnectionActions } from "./connection-actions";
import { ConnectionForm, type FormValues } from "./connection-form";
import { HealthBadge } from "./health-badge";
import { HealthSection } from "./health-section";
import { HistorySection } from "./history-section";
import { LatestEvents } from "./latest-events";
import { mustCopySecrets, SecretsDialog, sendsWebhooks, TestOutcome } from "./notices";
import { connectionQueries, HEALTH_REFRESH, type Connection, type ProviderDescription } from "./queries";
import { Troubles } from "./troubles";
import { WebhookSection } from "./webhook-section";

const TABS = [
  { value: "overview", label: "Overview" },
  { value: "settings", label: "Settings" },
] as const;
const TAB = parseAsStringLiteral(TABS.map(({ value }) => value)).withDefault("overview");
const BACK = { href: "/connections", label: "Connections" };

interface Props {
  connection: Connection;
  provider: ProviderDescription;
}

function isPolled({ connection, provider }: Props): boolean {
  return connection.hasApi && provider.capabilities.includes("queue");
}

function Overview(props: Props): ReactNode {
  const { id } = props.connection;
  // Where events come by webhook, it is the step that is left after adding the connection.
  const webhookFirst = sendsWebhooks(props.provider);
  return (
    <div className="flex flex-col gap-6">
      {webhookFirst && <WebhookSection {...props} />}
      <HealthSection connection={props.connection} polled={isPolled(props)} />
      <LatestEvents connectionId={id} provider={props.provider} />
      <SyncCard connectionId={id} />
      <BalanceCard connection={props.connection} />
      <MailboxCard connectionId={id} />
      {!webhookFirst && <WebhookSection {...props} />}
      {useCan("admin") && <HistorySection {...props} />}
    </div>
  );
}

function Settings({ connection, provider }: Props): ReactNode {
  const [secrets, setSecrets] = useState<Record<string, string>>();
  async function save(body: FormValues): Promise<void> {
    const saved = await api("PATCH /api/v1/connections/{id}", { params: { id: connection.id }, body });
    if (mustCopySecrets(saved)) setSecrets(saved.secrets);
    toastDone(`Saved ${saved.name}`);
  }
  return (
    <>
      <ConnectionForm provider={provider} connection={connection} save={save} />
      {secrets && <SecretsDialog provider={provider} secrets={secrets} onDone={() => setSecrets(undefined)} />}
    </>
  );
}

function Loaded({
  deleting,
  onDeleting,
  ...props
}: Props & { deleting: boolean; onDeleting: (on: boolean) => void }): ReactNode {
  const { connection, provider } = props;
  const [tab, setTab] = useQueryState("tab", TAB);
  const [tested, setTested] = useState<TestResult>();
  const isAdmin = useCan("admin");
  const content = isAdmin ? (
    <Tabs
      label="Connection"
      value={tab}
      options={TABS}
      onValueChange={(next) => {
        setTested(undefined);
        void setTab(next);
      }}
    >
      {tab === "settings" ? <Settings {...props} /> : <Overview {...props} />}
    </Tabs>
  ) : (
    <Overview {...props} />
  );
  return (
    <>
      <PageHeader
        back={BACK}
        title={
          <>
            <ProviderMark provider={provider.id} size="md" />
            {connection.name}
            {connection.config.environment === "sandbox" && <Badge>Sandbox</Badge>}
            <HealthBadge health={connection.health} />
          </>
        }
        description={connection.health.status === "waiting" ? connection.health.cause : provider.description}
        actions={
          <ConnectionActions
            connection={connection}
            polled={isPolled(props)}
            onTested={setTested}
            onDeleting={onDeleting}
          />
        }
      />
      <TestOutcome result={tested} />
      {connection.paused && <Callout title="This connection is paused">{connection.health.cause}</Callout>}
      <Troubles connection={connection} />
      {/* Its cards would otherwise refresh themselves, and find it gone. */}
      {deleting ? <SkeletonRows /> : content}
    </>
  );
}

export function ConnectionPage({ id }: { id: string }): ReactNode {
  const [deleting, setDeleting] = useState(false);
  const connection = useQuery({ ...connectionQueries.one(id), ...HEALTH_REFRESH, enabled: !deleting });
  const providers = useQuery(connectionQueries.providers());
  if (statusOf(connection.error) === 404)
    return (
      <Page>
        <PageHeader back={BACK} title="Connection" />
        <EmptyState icon={Unplug} title="This connection does not exist">
          It may have been deleted, or belong to another workspace.
        </EmptyState>
      </Page>
    );
  return (
    <Page>
      <QueryState query={providers}>
        {({ data }) => (
          <QueryState query={connection}>
            {(found) => {
              const provider = data.find((one) => one.id === found.provider);
              return (
                provider && (
                  <Loaded connection={found} provider={provider} deleting={deleting} onDeleting={setDeleting} />
                )
              );
            }}
          </QueryState>
        )}
      </QueryState>
    </Page>
  );
}
