import type { ReactNode } from "react";
import { domainsHref } from "@/components/domains/use-domains-url";
import { FROM_PROVIDER } from "@/components/events/labels";
import { BarChart } from "@/components/ui/charts";
import { providerColor } from "@/components/ui/provider-mark";
import { formatDay } from "@/lib/shared/text/format-day";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { PROVIDER_IDS, SENDER_NAMES } from "@/lib/shared/model/providers";
import { dueHref } from "./links";
import { Panel } from "./panel";

export function ExpiriesChart({ months }: { months: Overview["dueByMonth"] }): ReactNode {
  const bars = months.map((month) => {
    const [, name, year] = formatDay(month.dueTo).split(" ");
    return { label: `${name} ${year}`, tick: name, values: { domains: month.count }, href: dueHref(month) };
  });
  return (
    <Panel title="Expiries by month" link={{ href: domainsHref({ sort: "deadline" }), label: "Domains" }}>
      <div className="p-4 pb-3">
        <BarChart label="Expiries by month" series={[{ key: "domains", label: "Domains" }]} bars={bars} height={112} />
        <p className="mt-2 text-xs text-muted">
          By expiry, or by the provider’s renewal deadline where that is earlier.
        </p>
      </div>
    </Panel>
  );
}

export function EventsChart({ days }: { days: Overview["eventsByDay"] }): ReactNode {
  const series = PROVIDER_IDS.filter((id) => days.some(({ counts }) => counts[id])).map((id) => ({
    key: id,
    label: SENDER_NAMES[id],
    color: providerColor(id),
  }));
  const bars = days.map(({ day, counts }) => ({
    label: formatDay(day),
    tick: formatDay(day).replace(/ \d+$/, ""),
    values: counts,
    href: `/inbox?source=${FROM_PROVIDER}&from=${day}&to=${day}`,
  }));
  return (
    <Panel
      title="Events by day"
      link={{ href: `/inbox?source=${FROM_PROVIDER}&from=${days[0]?.day}`, label: `Last ${days.length} days` }}
    >
      <div className="p-4 pb-3">
        <BarChart label="Events by day and provider" series={series} bars={bars} height={112} />
      </div>
    </Panel>
  );
}
