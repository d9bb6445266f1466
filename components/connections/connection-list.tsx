"use client";

import { useQuery } from "@tanstack/react-query";
import { Plug, Plus } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Sparkline } from "@/components/ui/charts";
import { Page, PageHeader, Section } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { EmptyState, QueryState } from "@/components/ui/states";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { HealthBadge } from "./health-badge";
import { arrivalsInWords } from "./health-section";
import { ProviderPicker } from "./provider-picker";
import { connectionQueries, HEALTH_REFRESH, type Connection } from "./queries";
import { everyInWords } from "./queue-fields";

function ConnectionRow({ connection }: { connection: Connection }): ReactNode {
  const { id, provider, name, health, config, pollSeconds } = connection;
  const router = useRouter();
  const href = `/connections/${id}`;
  const wayIn = health.queueDepth === null ? "sends its events" : `polled ${everyInWords(pollSeconds).toLowerCase()}`;
  return (
    <Tr onClick={() => router.push(href)}>
      <Td grow>
        <div className="flex items-center gap-3 py-2">
          <ProviderMark provider={provider} size="lg" />
          <div className="min-w-0">
            <div className="flex items-center gap-2">
              <Link href={href} className="truncate font-medium">
                {name}
              </Link>
              {config.environment === "sandbox" && <Badge>Sandbox</Badge>}
            </div>
            <p className="truncate text-xs text-muted" title={health.cause ?? undefined}>
              {health.cause ?? `${SENDER_NAMES[provider]} · ${wayIn}`}
            </p>
          </div>
        </div>
      </Td>
      <Td>
        <HealthBadge health={health} />
      </Td>
      <Td hideBelow="lg" className="text-muted tabular-nums">
        {health.queueDepth?.toLocaleString("en") ?? "—"}
      </Td>
      <Td hideBelow="sm" className="text-muted">
        <RelativeTime value={health.lastEventAt} fallback="None yet" />
      </Td>
      <Td hideBelow="lg">
        <Sparkline values={health.arrivals.map(({ count }) => count)} label={arrivalsInWords(health)} />
      </Td>
    </Tr>
  );
}

function FirstConnection(): ReactNode {
  const providers = useQuery(connectionQueries.providers());
  if (!useCan("admin"))
    return (
      <EmptyState icon={Plug} title="No provider is connected yet">
        Once an admin connects one, its events arrive in the inbox.
      </EmptyState>
    );
  return (
    <Section
      title="Connect your first provider"
      description="Choose one, and Herald shows what to enter and where to find it."
    >
      <QueryState query={providers}>{({ data }) => <ProviderPicker providers={data} />}</QueryState>
    </Section>
  );
}

export function ConnectionList(): ReactNode {
  const connections = useQuery({ ...connectionQueries.list(), ...HEALTH_REFRESH });
  return (
    <Page>
      <PageHeader
        title="Connections"
        description="Your accounts at providers, and whether their events are getting through."
        actions={
          useCan("admin") && (
            <Button variant="primary" icon={Plus} asChild>
              <Link href="/connections/new">Add connection</Link>
            </Button>
          )
        }
      />
      <QueryState query={connections}>
        {({ data }) =>
          data.length === 0 ? (
            <FirstConnection />
          ) : (
            <Table label="Connections">
              <THead>
                <Th>Connection</Th>
                <Th>Health</Th>
                <Th hideBelow="lg">Queued</Th>
                <Th hideBelow="sm">Last event</Th>
                <Th hideBelow="lg">Arrivals</Th>
              </THead>
              <TBody>
                {data.map((connection) => (
                  <ConnectionRow key={connection.id} connection={connection} />
                ))}
              </TBody>
            </Table>
          )
        }
      </QueryState>
    </Page>
  );
}
