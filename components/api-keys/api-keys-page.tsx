"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { KeyRound, Lock, Plus } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Disclosure, Page, PageHeader } from "@/components/ui/page";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { CreateKeyDialog } from "./create-key-dialog";
import { KeyTable } from "./key-table";
import { apiKeyQueries, type ApiKey } from "./queries";

function Keys(): ReactNode {
  const list = useInfiniteQuery(apiKeyQueries.list());
  const [revoking, setRevoking] = useState<ApiKey>();
  const keys = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const active = keys.filter(({ status }) => status === "active");
  const ended = keys.filter(({ status }) => status !== "active");

  async function revoke({ id, name }: ApiKey): Promise<void> {
    await api("DELETE /api/v1/api-keys/{id}", { params: { id } });
    await list.refetch();
    toastDone(`Revoked “${name}”`);
  }

  return (
    <QueryState query={list}>
      {() => (
        <>
          {active.length > 0 ? (
            <KeyTable label="API keys" keys={active} onRevoke={setRevoking} />
          ) : (
            <EmptyState icon={KeyRound} title="No API keys in use">
              Create one for each program that needs Herald, such as a billing system that follows the feed.
            </EmptyState>
          )}
          {ended.length > 0 && (
            <Disclosure summary={`Expired and revoked (${ended.length})`}>
              <KeyTable label="Expired and revoked keys" keys={ended} />
            </Disclosure>
          )}
          <LoadMore query={list} />
          {revoking && (
            <ConfirmDialog
              open
              danger
              onOpenChange={() => setRevoking(undefined)}
              title={`Revoke “${revoking.name}”?`}
              description="Programs that use it are refused from their next request. This cannot be undone."
              confirmLabel="Revoke key"
              onConfirm={() => revoke(revoking)}
            />
          )}
        </>
      )}
    </QueryState>
  );
}

export function ApiKeysPage(): ReactNode {
  const isAdmin = useCan("admin");
  const [creating, setCreating] = useState(false);
  return (
    <Page width="narrow">
      <PageHeader
        title="API keys"
        description={
          <>
            Let programs do what these pages do. See the{" "}
            <Link href="/reference" className="link">
              API reference
            </Link>
            .
          </>
        }
        actions={
          isAdmin && (
            <Button variant="primary" icon={Plus} onClick={() => setCreating(true)}>
              New key
            </Button>
          )
        }
      />
      {isAdmin ? (
        <Keys />
      ) : (
        <EmptyState icon={Lock} title="Only admins can see API keys">
          Ask one to make a key for your program.
        </EmptyState>
      )}
      {creating && <CreateKeyDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}
