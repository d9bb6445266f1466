"use client";

import Link from "next/link";
import { useState, type ReactNode } from "react";
import { STANDING_LABELS } from "@/components/domains/standing";
import { domainsHref } from "@/components/domains/use-domains-url";
import { RegistryOffer } from "@/components/registry/registry-offer";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { plural } from "@/lib/shared/text/strings";
import { Panel } from "./panel";

const SHOWN = 4;

/** The domains whose loss Herald might not notice, by source and reason, with what would help. */
export function DoubtsPanel({ standing: { doubts, unvouched } }: { standing: Overview["standing"] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  if (doubts.length === 0) return null;
  const link = { href: domainsHref({ standing: "unvouched" }), label: `All ${unvouched.toLocaleString("en")}` };
  return (
    <Panel title="Domains that Herald cannot vouch for" link={link}>
      <ul className="divide-y">
        {doubts.slice(0, showsAll ? undefined : SHOWN).map(({ reason, connectionId, connectionName, count, help }) => (
          <li
            key={reason + connectionId}
            className="grid gap-x-4 px-4 py-2 @3xl:grid-cols-[minmax(0,2fr)_minmax(0,3fr)] @3xl:items-center"
          >
            <p className="flex flex-wrap items-center gap-x-2 leading-6">
              <span className="min-w-0 wrap-anywhere">
                <Link
                  href={domainsHref({ standing: reason, connectionId: connectionId ?? "none" })}
                  prefetch={false}
                  className="link"
                >
                  {plural(count, "domain")}
                </Link>{" "}
                {connectionId ? (
                  <>
                    at{" "}
                    <Link href={`/connections/${connectionId}`} prefetch={false} className="link">
                      {connectionName}
                    </Link>
                  </>
                ) : (
                  "with no connection"
                )}
              </span>
              <Badge>{STANDING_LABELS[reason]}</Badge>
            </p>
            <p className="text-muted">{help}</p>
          </li>
        ))}
      </ul>
      {!showsAll && doubts.length > SHOWN && (
        <div className="border-t px-2 py-1">
          <Button size="sm" variant="ghost" onClick={() => setShowsAll(true)}>
            Show {doubts.length - SHOWN} more
          </Button>
        </div>
      )}
      {doubts.some(({ connectionId }) => !connectionId) && <RegistryOffer className="mx-4 mt-1 mb-3" />}
    </Panel>
  );
}
