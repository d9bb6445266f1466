import type { ReactNode } from "react";
import { BarChart } from "@/components/ui/charts";
import { DescriptionList } from "@/components/ui/description-list";
import { Card, Section } from "@/components/ui/page";
import { providerColor } from "@/components/ui/provider-mark";
import { RelativeTime } from "@/components/ui/time";
import { formatDay } from "@/lib/shared/text/format-day";
import { plural } from "@/lib/shared/text/strings";
import type { Connection } from "./queries";
import { ACK_WORDS, everyInWords } from "./queue-fields";

export function arrivalsInWords({ arrivals }: Connection["health"]): string {
  const total = arrivals.reduce((sum, { count }) => sum + count, 0);
  return `${plural(total, "event")} in the last ${arrivals.length} days`;
}

function queueInWords({ queueDepth, unseen }: Connection["health"]): string {
  if (queueDepth === null) return "Not known yet";
  if (queueDepth === 0) return "Empty";
  return `${plural(queueDepth, "event")}${unseen > 0 ? `, ${unseen.toLocaleString("en")} of them not visible yet` : ""}`;
}

export function HealthSection({ connection, polled }: { connection: Connection; polled: boolean }): ReactNode {
  const { health, hasApi, provider, ackMode, pollSeconds } = connection;
  const bars = health.arrivals.map(({ day, count }) => ({
    label: `${formatDay(day)} (UTC)`,
    tick: formatDay(day).replace(/,? \d{4}$/, ""),
    values: { events: count },
  }));
  const retrying = health.troubles.some(({ kind }) =>
    ["credentials_failing", "provider_unreachable", "poll_failed"].includes(kind),
  );
  return (
    <Section title="Health">
      <Card className="grid gap-x-8 gap-y-5 md:grid-cols-2">
        <DescriptionList
          items={[
            { label: "Last event", value: <RelativeTime value={health.lastEventAt} fallback="None yet" /> },
            hasApi && {
              label: polled ? "Last successful poll" : "Last successful check",
              value: <RelativeTime value={health.lastSuccessAt} fallback="None yet" />,
            },
            retrying && { label: "Next try", value: <RelativeTime value={health.nextPollAt} fallback="Now" /> },
            polled && { label: "Polled", value: everyInWords(pollSeconds) },
            polled && { label: "Provider’s queue", value: queueInWords(health) },
            polled && { label: "Events taken off it", value: ACK_WORDS[ackMode] },
            { label: "Added", value: <RelativeTime value={connection.createdAt} /> },
          ]}
        />
        <div className="min-w-0">
          <p className="mb-1 text-muted">{arrivalsInWords(health)}</p>
          {health.arrivals.some(({ count }) => count > 0) && (
            <BarChart
              label="Arrivals by day"
              height={80}
              series={[{ key: "events", label: "Events", color: providerColor(provider) }]}
              bars={bars}
            />
          )}
        </div>
      </Card>
    </Section>
  );
}
