import type { ReactNode } from "react";
import { Card, Disclosure } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import type { NotificationSettings } from "@/lib/delivery/notifications/schemas";
import { SENDER_NAMES } from "@/lib/shared/model/providers";

/** What to turn on at a provider whose own toggles Herald cannot set. */
export function PanelChecklist({
  settings: { panel, provider, types },
}: {
  settings: NotificationSettings;
}): ReactNode {
  if (!panel) return null;
  const rows = types.filter(({ fromProvider }) => fromProvider);
  const needed = rows.filter(({ type }) => panel.tick.includes(type));
  const others = rows.filter((row) => !needed.includes(row));
  const count = panel.tick.length === rows.length ? `all ${rows.length}` : `${panel.tick.length} of ${rows.length}`;
  return (
    <Card>
      <Disclosure
        summary={`Turn on ${count} events in ${SENDER_NAMES[provider]}. It sends only those that are on in its own panel.`}
      >
        <p className="text-muted">
          Herald cannot see or change what is on there. Open{" "}
          <strong className="font-medium text-fg">{panel.location}</strong>. {panel.advice}
        </p>
        <ol aria-label="Events to turn on" className="list-decimal gap-x-14 pl-6 marker:text-faint md:columns-2">
          {needed.map(({ type, group, label, lastReceivedAt }) => (
            <li key={type} className="break-inside-avoid py-1">
              <span className="flex items-baseline gap-2">
                <span className="min-w-0 flex-1">
                  <span className="text-muted">{group} ›</span> {label}
                </span>
                <span className="shrink-0 text-xs text-faint">
                  {lastReceivedAt && "Received "}
                  <RelativeTime value={lastReceivedAt} fallback="Never received" />
                </span>
              </span>
            </li>
          ))}
        </ol>
        {others.length > 0 && (
          <p className="text-muted">
            Your settings do not need: {others.map(({ group, label }) => `${group} › ${label}`).join(", ")}.
          </p>
        )}
      </Disclosure>
    </Card>
  );
}
