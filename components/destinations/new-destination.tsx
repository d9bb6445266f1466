"use client";

import { useQuery } from "@tanstack/react-query";
import { Lock } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { DestinationForm, type FormValues } from "./destination-form";
import { KindPicker } from "./kind-picker";
import { NoMailServer, SecretDialog } from "./notices";
import { destinationQueries, type KindDescription } from "./queries";

function NewOfKind({ kind }: { kind: KindDescription }): ReactNode {
  const router = useRouter();
  const [made, setMade] = useState<{ href: string; secret: string }>();

  async function save(values: FormValues): Promise<void> {
    const { id, name, secret } = await api("POST /api/v1/destinations", { body: { ...values, kind: kind.id } });
    const href = `/destinations/${id}`;
    if (secret) return setMade({ href, secret });
    toastDone(`Added ${name}`, "Send a test to see that it arrives.");
    router.push(href);
  }

  return (
    <>
      {kind.id === "email" && <NoMailServer />}
      <DestinationForm kind={kind} save={save} />
      {made && <SecretDialog secret={made.secret} onDone={() => router.push(made.href)} />}
    </>
  );
}

export function NewDestination(): ReactNode {
  const [kindId] = useQueryState("kind");
  const kinds = useQuery(destinationQueries.kinds());
  const isAdmin = useCan("admin");
  const kind = kinds.data?.data.find(({ id }) => id === kindId);
  return (
    <Page>
      <PageHeader
        title={kind ? `New destination: ${KIND_NAMES[kind.id]}` : "New destination"}
        description={kind?.description ?? "Where should Herald send events?"}
        back={
          kind ? { href: "/destinations/new", label: "All kinds" } : { href: "/destinations", label: "Destinations" }
        }
      />
      {isAdmin ? (
        <QueryState query={kinds}>
          {({ data }) => (kind ? <NewOfKind key={kind.id} kind={kind} /> : <KindPicker kinds={data} />)}
        </QueryState>
      ) : (
        <EmptyState icon={Lock} title="Only admins add destinations">
          Ask one, or see{" "}
          <Link href="/destinations" className="link">
            the ones there are
          </Link>
          .
        </EmptyState>
      )}
    </Page>
  );
}
