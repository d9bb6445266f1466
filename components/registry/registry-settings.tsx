"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { SettingRow } from "@/components/people/setting-row";
import { useCan } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { DescriptionList } from "@/components/ui/description-list";
import { Switch } from "@/components/ui/input";
import { Card, Page, PageHeader, Section } from "@/components/ui/page";
import { QueryState } from "@/components/ui/states";
import { CheckProgress } from "./check-progress";
import { registryQueries } from "./queries";
import { useRegistryChecks } from "./use-registry-checks";

const WHAT_IS_SENT = [
  {
    label: "To each registry",
    value: "The name of each of your current domains that it runs. It also sees this server’s IP address.",
  },
  { label: "To IANA", value: "No names. Herald downloads its public list of registries, about once a day." },
  { label: "Stored", value: "The registrar, dates, statuses and name servers. No contact is stored." },
];

function Toggle({ stored }: { stored: boolean }): ReactNode {
  const isAdmin = useCan("admin");
  const { enabled = stored, set } = useRegistryChecks();
  const control = isAdmin ? (
    <Switch aria-label="Check domains at their registries" checked={enabled} onCheckedChange={set} />
  ) : (
    <Badge tone={enabled ? "success" : "neutral"}>{enabled ? "On" : "Off"}</Badge>
  );
  return (
    <Card flush>
      <SettingRow title="Check domains at their registries" actions={control}>
        Daily for a domain with a problem or a deadline within a month, and weekly for the rest.
        {!isAdmin && " Only an admin can change this."}
      </SettingRow>
    </Card>
  );
}

export function RegistrySettings(): ReactNode {
  const query = useQuery(registryQueries.progress());
  return (
    <Page width="narrow">
      <PageHeader
        title="Registry checks"
        description="A registry keeps the public record of a domain. Herald reads it to find the expiry of domains that are held elsewhere, and to notice a new registrar, a hold or a transfer that no provider reported."
      />
      <QueryState query={query}>
        {(progress) => (
          <>
            <Toggle stored={progress.enabled} />
            <Section title="What is sent and stored">
              <Card>
                <DescriptionList items={WHAT_IS_SENT} />
              </Card>
            </Section>
            {progress.enabled && <CheckProgress progress={progress} />}
          </>
        )}
      </QueryState>
    </Page>
  );
}
