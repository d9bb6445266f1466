import { Square, SquareCheck } from "lucide-react";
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
  const count = panel.tick.length === rows.length ? `all ${rows.length}` : `${panel.tick.length} of ${rows.length}`;
  return (
    <Card>
      <Disclosure
        summary={`Turn on ${count} events in ${SENDER_NAMES[provider]}. It sends only those that are on in its own panel.`}
      >
        <p className="text-muted">
          Open <strong className="font-medium text-fg">{panel.location}</strong>. {panel.advice}
        </p>
        <ul aria-label="Events to turn on" className="mt-3 gap-x-10 md:columns-2">
          {rows.map(({ type, group, label, lastReceivedAt }) => {
            const needed = panel.tick.includes(type);
            return (
              <li key={type} className="flex break-inside-avoid items-start gap-2 py-1">
                {needed ? (
                  <SquareCheck role="img" aria-label="Turn on" className="mt-0.5 shrink-0 text-accent-text" />
                ) : (
                  <Square role="img" aria-label="Not needed" className="mt-0.5 shrink-0 text-faint" />
                )}
                <span className="min-w-0 flex-1">
                  <span className="text-muted">{group} ›</span> {label}
                </span>
                <span className="shrink-0 text-xs/5 text-faint">
                  <RelativeTime value={lastReceivedAt} fallback="Never received" />
                </span>
              </li>
            );
          })}
        </ul>
      </Disclosure>
    </Card>
  );
}
