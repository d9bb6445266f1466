"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import Link from "next/link";
import { useQueryState } from "nuqs";
import type { ReactNode } from "react";
import { connectionQueries } from "@/components/connections/queries";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Page, PageHeader } from "@/components/ui/page";
import { QueryState } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { SettingsTab } from "./settings-tab";

const DOMAINS_TAB = "other-domains";
const WORKSPACE_TAB = "workspace";

function NoConnections({ admin }: { admin: boolean }): ReactNode {
  const action = admin && (
    <Button asChild size="sm">
      <Link href="/connections/new">Connect a provider</Link>
    </Button>
  );
  return (
    <div className="mb-4">
      <Callout title="No provider is connected yet" action={action}>
        Each connection gets a tab here, with the provider’s event types.
      </Callout>
    </div>
  );
}

export function NotificationsPage(): ReactNode {
  const admin = useCan("admin");
  const connections = useQuery(connectionQueries.list());
  const [chosenId, choose] = useQueryState("connection");
  return (
    <Page>
      <PageHeader
        title="Notifications"
        description="Choose who is told of each event. Every event is recorded on its domain's timeline, whatever you choose."
        actions={
          admin && (
            <Button asChild icon={Plus}>
              <Link href="/destinations/new">Add destination</Link>
            </Button>
          )
        }
      />
      <QueryState query={connections}>
        {({ data }) => {
          const ownTab = [DOMAINS_TAB, WORKSPACE_TAB].find((tab) => tab === chosenId);
          const chosen = ownTab ? undefined : (data.find(({ id }) => id === chosenId) ?? data[0]);
          const tab = chosen?.id ?? ownTab ?? DOMAINS_TAB;
          return (
            <Tabs
              label="Connection"
              value={tab}
              onValueChange={(id) => void choose(id)}
              options={[
                ...data.map(({ id, name }) => ({ value: id, label: name })),
                { value: DOMAINS_TAB, label: "Other domains" },
                { value: WORKSPACE_TAB, label: "Workspace" },
              ]}
            >
              {data.length === 0 && <NoConnections admin={admin} />}
              <SettingsTab
                key={tab}
                ofDomains={tab === DOMAINS_TAB}
                connection={chosen}
                siblings={data.filter(({ id, provider }) => provider === chosen?.provider && id !== chosen.id)}
              />
            </Tabs>
          );
        }}
      </QueryState>
    </Page>
  );
}
