"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { NoMailServer } from "@/components/destinations/notices";
import { destinationQueries, useDestinationMutation } from "@/components/destinations/queries";
import { SettingRow } from "@/components/people/setting-row";
import { useMe } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Switch } from "@/components/ui/input";
import { Card, Section } from "@/components/ui/page";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";

export function PersonalEmail(): ReactNode {
  const { user, workspace } = useMe();
  const destinations = useQuery(destinationQueries.list());
  const own = destinations.data?.find(({ ownerId }) => ownerId === user.id);
  const save = useDestinationMutation((enabled: boolean) => api("PUT /api/v1/me/destination", { body: { enabled } }));
  const toggle = (
    <Switch
      aria-label="Email me about events"
      checked={save.isPending ? save.variables : Boolean(own?.enabled)}
      onCheckedChange={(enabled) => save.mutate(enabled, { onError: (error) => toastError(error) })}
    />
  );
  const links = own && (
    <>
      <Button asChild>
        <Link href="/notifications">Choose events</Link>
      </Button>
      <Button asChild>
        <Link href={`/destinations/${own.id}?tab=settings`}>Digest and filters</Link>
      </Button>
    </>
  );
  return (
    <Section title="Your notifications">
      {own?.enabled && <NoMailServer />}
      <QueryState query={destinations} loading={<SkeletonRows rows={2} />}>
        {() => (
          <Card flush footer={links}>
            <SettingRow title="Email me about events" actions={toggle}>
              From {workspace.name}, to {user.email}. At first you get only important events.
            </SettingRow>
          </Card>
        )}
      </QueryState>
    </Section>
  );
}
