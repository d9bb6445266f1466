import type { ReactNode } from "react";
import { KIND_ICONS } from "@/components/destinations/marks";
import { ProviderMark } from "@/components/ui/provider-mark";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { ApiDelivery } from "@/lib/delivery/queue/schemas";
import { DeliveryBadge, DeliveryNote, hasNote } from "./delivery-status";
import { RetryButton } from "./retry-button";

interface DeliveryTableProps {
  deliveries: ApiDelivery[];
  withDestination: boolean;
  openId: string | null;
  onOpen: (id: string) => void;
}

function DestinationName({ destination: { kind, name } }: Pick<ApiDelivery, "destination">): ReactNode {
  const Icon = KIND_ICONS[kind];
  return (
    <span className="flex max-w-44 min-w-0 items-center gap-1.5 text-muted">
      <Icon aria-hidden className="size-3.5" />
      <span className="truncate">{name}</span>
    </span>
  );
}

export function DeliveryTable({ deliveries, withDestination, openId, onOpen }: DeliveryTableProps): ReactNode {
  return (
    <Table label="Deliveries">
      <THead>
        <Th>Event</Th>
        {withDestination && <Th hideBelow="sm">Destination</Th>}
        <Th hideBelow="sm">Status</Th>
        <Th hideBelow="lg" align="right">
          Attempts
        </Th>
        <Th hideBelow="md" align="right">
          Created
        </Th>
        <Th hideBelow="md">
          <span className="sr-only">Actions</span>
        </Th>
      </THead>
      <TBody>
        {deliveries.map((delivery) => (
          <Tr key={delivery.id} selected={delivery.id === openId} onClick={() => onOpen(delivery.id)}>
            <Td grow>
              <button
                type="button"
                id={delivery.id}
                className="flex min-h-6 max-w-full scroll-my-16 items-center gap-2.5 text-left"
              >
                <ProviderMark provider={delivery.event.provider} size="sm" />
                <span className="truncate">{delivery.event.summary}</span>
              </button>
              {hasNote(delivery) && (
                <p className="truncate text-xs text-muted @lg:pl-7">
                  <DeliveryNote delivery={delivery} />
                </p>
              )}
              <div className="my-1 flex items-center gap-2 text-xs text-muted @lg:hidden">
                <DeliveryBadge delivery={delivery} />
                {withDestination && <DestinationName destination={delivery.destination} />}
                <RelativeTime value={delivery.createdAt} className="ml-auto" />
              </div>
            </Td>
            {withDestination && (
              <Td hideBelow="sm">
                <DestinationName destination={delivery.destination} />
              </Td>
            )}
            <Td hideBelow="sm">
              <DeliveryBadge delivery={delivery} />
            </Td>
            <Td hideBelow="lg" align="right" className="text-muted">
              {delivery.attemptCount}
            </Td>
            <Td hideBelow="md" align="right" className="text-muted">
              <RelativeTime value={delivery.createdAt} />
            </Td>
            <Td hideBelow="md" align="right">
              <RetryButton delivery={delivery} aria-describedby={delivery.id} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
