import type { ReactNode } from "react";
import { StatusDot } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tones";
import type { DomainStatus } from "@/lib/shared/model/domains";

export const STATUS_LOOKS: Record<DomainStatus, { label: string; tone: Tone }> = {
  pending: { label: "Pending", tone: "accent" },
  active: { label: "Active", tone: "success" },
  expired: { label: "Expired", tone: "danger" },
  suspended: { label: "Suspended", tone: "danger" },
  transferring_out: { label: "Transferring out", tone: "danger" },
  transferred_out: { label: "Transferred out", tone: "neutral" },
  deleted: { label: "Deleted", tone: "neutral" },
  missing: { label: "Missing", tone: "danger" },
  unknown: { label: "Unknown", tone: "neutral" },
};

export function Status({ status }: { status: DomainStatus }): ReactNode {
  return <StatusDot tone={STATUS_LOOKS[status].tone}>{STATUS_LOOKS[status].label}</StatusDot>;
}
