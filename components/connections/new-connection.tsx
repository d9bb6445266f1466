"use client";

import { useQuery } from "@tanstack/react-query";
import { Lock } from "lucide-react";
import { useRouter } from "next/navigation";
import { useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { ConnectionForm, type FormValues } from "./connection-form";
import { mustCopySecrets, ReachWarning, SecretsDialog, sendsWebhooks } from "./notices";
import { ProviderPicker } from "./provider-picker";
import { connectionQueries, type ProviderDescription } from "./queries";

function NewAtProvider({ provider }: { provider: ProviderDescription }): ReactNode {
  const router = useRouter();
  const existing = useQuery(connectionQueries.list());
  const [made, setMade] = useState<Reply<"POST /api/v1/connections">>();

  async function save(values: FormValues): Promise<void> {
    const connection = await api("POST /api/v1/connections", { body: { ...values, provider: provider.id } });
    if (mustCopySecrets(connection)) return setMade(connection);
    toastDone(`Added ${connection.name}`);
    router.push(`/connections/${connection.id}`);
  }

  return (
    <>
      {sendsWebhooks(provider) && <ReachWarning />}
      <QueryState query={existing}>
        {({ data }) => {
          const others = data.filter((other) => other.provider === provider.id).length;
          const name = others > 0 ? `${provider.name} ${others + 1}` : provider.name;
          return <ConnectionForm provider={provider} suggestedName={name} save={save} />;
        }}
      </QueryState>
      {made && (
        <SecretsDialog
          provider={provider}
          secrets={made.secrets}
          webhookUrl={made.webhookUrl}
          onDone={() => router.push(`/connections/${made.id}`)}
        />
      )}
    </>
  );
}

export function NewConnection(): ReactNode {
  const [chosen] = useQueryState("provider");
  const providers = useQuery(connectionQueries.providers());
  const provider = providers.data?.data.find(({ id }) => id === chosen);
  const back = provider
    ? { href: "/connections/new", label: "All providers" }
    : { href: "/connections", label: "Connections" };
  return (
    <Page>
      <PageHeader
        title={`Connect ${provider?.name ?? "a provider"}`}
        description={provider?.description ?? "Where are your domains?"}
        back={back}
      />
      {useCan("admin") ? (
        <QueryState query={providers}>
          {({ data }) =>
            provider ? <NewAtProvider key={provider.id} provider={provider} /> : <ProviderPicker providers={data} />
          }
        </QueryState>
      ) : (
        <EmptyState icon={Lock} title="Only admins add connections">
          Ask an admin of this workspace to connect the provider.
        </EmptyState>
      )}
    </Page>
  );
}
