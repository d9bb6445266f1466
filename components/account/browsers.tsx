"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { peopleQueries, usePeopleMutation } from "@/components/people/queries";
import { SettingRow } from "@/components/people/setting-row";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/page";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";

export function Browsers(): ReactNode {
  const sessions = useQuery(peopleQueries.sessions());
  const end = usePeopleMutation<unknown, string | undefined>((id) =>
    id ? api("DELETE /api/v1/me/sessions/{id}", { params: { id } }) : api("DELETE /api/v1/me/sessions"),
  );
  const button = (label: string, id?: string): ReactNode => (
    <Button
      loading={end.isPending && end.variables === id}
      onClick={() => end.mutate(id, { onError: (error) => toastError(error, "Could not sign out") })}
    >
      {label}
    </Button>
  );
  return (
    <Section title="Signed-in browsers" actions={(sessions.data?.length ?? 0) > 2 && button("Sign out all others")}>
      <QueryState query={sessions} loading={<SkeletonRows rows={2} />}>
        {(rows) => (
          <Card flush>
            {rows.map(({ id, browser, address, current, createdAt, lastSeenAt }) => (
              <SettingRow
                key={id}
                title={
                  <>
                    {browser} {current && <Badge tone="accent">This browser</Badge>}
                  </>
                }
                actions={!current && button("Sign out", id)}
              >
                {address && `${address} · `}signed in <RelativeTime value={createdAt} /> · last used{" "}
                <RelativeTime value={lastSeenAt} />
              </SettingRow>
            ))}
          </Card>
        )}
      </QueryState>
    </Section>
  );
}
