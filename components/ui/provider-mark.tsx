import type { ReactNode } from "react";
import { SENDER_IDS, SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { cn } from "./cn";
import { seriesColor } from "./series-color";

const MONOGRAMS: Record<SenderId, string> = {
  opensrs: "SR",
  opusdns: "OD",
  openprovider: "OP",
  dnsimple: "DS",
  coldmail: "CM",
  herald: "H",
};
const SIZES = { sm: "size-4.5", md: "size-6", lg: "size-9" };

export function providerColor(provider: SenderId): string {
  return seriesColor(SENDER_IDS.indexOf(provider));
}

interface ProviderMarkProps {
  provider: SenderId;
  size?: keyof typeof SIZES;
  withName?: boolean;
  className?: string;
}

export function ProviderMark({ provider, size = "sm", withName, className }: ProviderMarkProps): ReactNode {
  const name = SENDER_NAMES[provider];
  const color = providerColor(provider);
  return (
    <span title={name} className={cn("inline-flex shrink-0 items-center gap-1.5 align-middle", className)}>
      <svg viewBox="0 0 20 20" role="img" aria-label={name} aria-hidden={withName} className={SIZES[size]}>
        <rect width="20" height="20" rx="5" fill={color} opacity="0.16" />
        <text
          x="10"
          y="13.2"
          textAnchor="middle"
          fontSize="8.8"
          fontWeight="700"
          style={{ fill: `color-mix(in oklab, ${color} 70%, var(--color-fg))` }}
        >
          {MONOGRAMS[provider]}
        </text>
      </svg>
      {withName && name}
    </span>
  );
}
