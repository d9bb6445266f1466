import Link from "next/link";
import type { ReactNode } from "react";
import { SettingRow } from "@/components/people/setting-row";
import { StatusDot } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { Card, Section } from "@/components/ui/page";
import { Progress } from "@/components/ui/progress";
import { RelativeTime } from "@/components/ui/time";
import { plural } from "@/lib/shared/text/strings";
import type { RegistryProgress } from "./queries";

function Server({ host, total, due, pausedUntil }: RegistryProgress["servers"][number]): ReactNode {
  const working = due > 0 ? <StatusDot tone="accent">Checking</StatusDot> : <StatusDot tone="success">Done</StatusDot>;
  return (
    <SettingRow title={host} actions={pausedUntil ? <StatusDot tone="warning">Paused</StatusDot> : working}>
      {plural(total, "domain")}
      {due > 0 && `, ${due.toLocaleString("en")} waiting`}
      {pausedUntil && (
        <>
          . It kept failing or asked Herald to wait. Checks resume <RelativeTime value={pausedUntil} />.
        </>
      )}
    </SettingRow>
  );
}

function Totals({ total, checked, failed, noServer }: RegistryProgress): ReactNode {
  if (total === 0)
    return (
      <p className="text-muted">
        There is nothing to check yet.{" "}
        <Link href="/domains" className="link underline">
          Add your domains
        </Link>
        , and their checks start by themselves.
      </p>
    );
  const possible = total - noServer;
  return (
    <>
      <Progress
        label="Domains checked"
        value={checked}
        max={possible}
        detail={`${checked.toLocaleString("en")} of ${possible.toLocaleString("en")}`}
      />
      {failed > 0 && (
        <p className="text-muted">The last check failed for {plural(failed, "domain")}. Herald will try again.</p>
      )}
      {noServer > 0 && (
        <p className="text-muted">
          {plural(noServer, "other domain")} cannot be checked. Some registries, such as that of .eu, publish no records
          that Herald can read, and a subdomain has none.
        </p>
      )}
    </>
  );
}

export function CheckProgress({ progress }: { progress: RegistryProgress }): ReactNode {
  const { error, servers } = progress;
  const crowded = servers.filter(({ tooMany }) => tooMany).map(({ host }) => host);
  const pausedFirst = servers.toSorted((a, b) => Number(!a.pausedUntil) - Number(!b.pausedUntil));
  return (
    <Section title="Progress" description="Each registry’s server is asked about one domain a second.">
      {error && (
        <Callout tone="warning" title="Could not download the list of registries">
          {error} Herald keeps trying{servers.length > 0 && ", and uses its last copy meanwhile"}.
        </Callout>
      )}
      {crowded.length > 0 && (
        <Callout tone="warning" title="The most urgent domains are checked first">
          You have more domains at {crowded.join(" and ")} than this pace allows. Those with a problem or a near
          deadline go first, and the others wait longer than a week.
        </Callout>
      )}
      <Card className="flex flex-col gap-2">
        <Totals {...progress} />
      </Card>
      {servers.length > 0 && (
        <Card flush role="group" aria-label="Registry servers">
          {pausedFirst.map((server) => (
            <Server key={server.host} {...server} />
          ))}
        </Card>
      )}
    </Section>
  );
}
