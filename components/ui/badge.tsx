import { Info, OctagonAlert, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { Severity } from "@/lib/shared/model/events";
import { cn } from "./cn";
import { TONE_TEXT, TONE_TINTS, type Tone } from "./tones";

export function Badge({
  tone = "neutral",
  icon: Icon,
  className,
  children,
  ...props
}: ComponentProps<"span"> & { tone?: Tone; icon?: LucideIcon }): ReactNode {
  return (
    <span
      className={cn(
        "inline-flex h-5 shrink-0 items-center gap-1 rounded-sm px-1.5 text-xs font-medium whitespace-nowrap",
        TONE_TINTS[tone],
        className,
      )}
      {...props}
    >
      {Icon && <Icon aria-hidden className="size-3 stroke-2" />}
      {children}
    </span>
  );
}

export const SEVERITY_LOOKS: Record<Severity, { label: string; tone: Tone; icon: LucideIcon }> = {
  info: { label: "Info", tone: "neutral", icon: Info },
  warning: { label: "Warning", tone: "warning", icon: TriangleAlert },
  critical: { label: "Critical", tone: "danger", icon: OctagonAlert },
};

export function SeverityBadge({ severity }: { severity: Severity }): ReactNode {
  const { label, tone, icon } = SEVERITY_LOOKS[severity];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}

export function SeverityIcon({ severity, className }: { severity: Severity; className?: string }): ReactNode {
  const { label, tone, icon: Icon } = SEVERITY_LOOKS[severity];
  return <Icon role="img" aria-label={label} className={cn(TONE_TEXT[tone], className)} />;
}

/** The words are required, since colour alone says nothing to some readers. */
export function StatusDot({
  tone,
  pulse,
  className,
  children,
}: {
  tone: Tone;
  pulse?: boolean;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className={cn("inline-flex items-center gap-1.5 whitespace-nowrap", className)}>
      <span className={cn("size-1.75 shrink-0 rounded-full bg-current", TONE_TEXT[tone], pulse && "animate-pulse")} />
      {children}
    </span>
  );
}
