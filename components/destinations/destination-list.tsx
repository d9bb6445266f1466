"use client";

import { useQuery } from "@tanstack/react-query";
import { MailPlus, Plus, Send } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { toastDone, toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { DestinationStatusDot, KindMark } from "./marks";
import { NoMailServer } from "./notices";
import { destinationQueries, useDestinationMutation } from "./queries";
import { describeRules } from "./rules";

function EmailMeButton(): ReactNode {
  const router = useRouter();
  const create = useDestinationMutation(async () => {
    const { id, target } = await api("PUT /api/v1/me/destination", { body: {} });
    toastDone(`Important events now go to ${target}`);
    router.push(`/destinations/${id}?tab=settings`);
  });
  return (
    <Button
      icon={MailPlus}
      loading={create.isPending}
      onClick={() => create.mutate(undefined, { onError: (error) => toastError(error) })}
    >
      Email me
    </Button>
  );
}

function DestinationRow({ destination }: { destination: ApiDestination }): ReactNode {
  const { id, kind, name, target, ownerId, status, lastSuccessAt } = destination;
  const router = useRouter();
  const { user } = useMe();
  return (
    <Tr onClick={() => router.push(`/destinations/${id}`)}>
      <Td grow>
        <div className="flex items-center gap-3 py-2">
          <KindMark kind={kind} />
          <div className="min-w-0">
            <div className="flex items-center gap-2">
              <Link href={`/destinations/${id}`} className="truncate font-medium">
                {name}
              </Link>
              {ownerId && (
                <Badge tone={ownerId === user.id ? "accent" : "neutral"}>
                  {ownerId === user.id ? "Yours" : "Personal"}
                </Badge>
              )}
            </div>
            <p className="truncate text-xs text-muted">
              {KIND_NAMES[kind]} · {target}
            </p>
          </div>
        </div>
      </Td>
      <Td hideBelow="lg" className="text-muted">
        {describeRules(destination)}
      </Td>
      <Td>
        <DestinationStatusDot status={status} />
      </Td>
      <Td hideBelow="sm" className="text-muted">
        <RelativeTime value={lastSuccessAt} fallback="Never" />
      </Td>
    </Tr>
  );
}

export function DestinationList(): ReactNode {
  const destinations = useQuery(destinationQueries.list());
  const { user } = useMe();
  const [isMember, isAdmin] = [useCan("member"), useCan("admin")];
  const lacksOwn = destinations.data?.every(({ ownerId }) => ownerId !== user.id);
  const add = isAdmin && (
    <Button variant="primary" icon={Plus} asChild>
      <Link href="/destinations/new">Add destination</Link>
    </Button>
  );
  return (
    <Page>
      <PageHeader
        title="Destinations"
        description="The people, chat rooms and programs that Herald tells about events."
        actions={
          <>
            {isMember && lacksOwn && <EmailMeButton />}
            {destinations.data?.length !== 0 && add}
          </>
        }
      />
      {destinations.data?.some(({ kind, enabled }) => kind === "email" && enabled) && <NoMailServer />}
      <QueryState query={destinations}>
        {(rows) =>
          rows.length === 0 ? (
            <EmptyState icon={Send} title="Nobody is being told yet" action={add}>
              Events wait in the inbox. {isAdmin ? "Add a destination" : "An admin can add a destination"} to get them
              by email, in Slack, Teams, Discord, Telegram or ntfy, or as webhooks.
            </EmptyState>
          ) : (
            <Table label="Destinations">
              <THead>
                <Th>Destination</Th>
                <Th hideBelow="lg">Gets</Th>
                <Th>Status</Th>
                <Th hideBelow="sm">Last delivered</Th>
              </THead>
              <TBody>
                {rows.map((row) => (
                  <DestinationRow key={row.id} destination={row} />
                ))}
              </TBody>
            </Table>
          )
        }
      </QueryState>
    </Page>
  );
}
