"use client";

import { useQuery } from "@tanstack/react-query";
import { Bell, Plus } from "lucide-react";
import Link from "next/link";
import { useQueryState } from "nuqs";
import type { ReactNode } from "react";
import { connectionQueries } from "@/components/connections/queries";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { ConnectionSettings } from "./connection-settings";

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
          const chosen = data.find(({ id }) => id === chosenId) ?? data[0];
          if (!chosen) {
            return (
              <EmptyState
                icon={Bell}
                title="Nothing to choose yet"
                action={
                  admin && (
                    <Button asChild variant="primary">
                      <Link href="/connections/new">Connect a provider</Link>
                    </Button>
                  )
                }
              >
                Once a provider is connected, its event types are listed here as in its own control panel.
              </EmptyState>
            );
          }
          return (
            <Tabs
              label="Connection"
              value={chosen.id}
              onValueChange={(id) => void choose(id)}
              options={data.map(({ id, name }) => ({ value: id, label: name }))}
            >
              <ConnectionSettings
                key={chosen.id}
                connection={chosen}
                siblings={data.filter(({ id, provider }) => provider === chosen.provider && id !== chosen.id)}
              />
            </Tabs>
          );
        }}
      </QueryState>
    </Page>
  );
}
