import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { TONE_TEXT, type Tone } from "./tones";

const LOOKS: Record<Tone, [LucideIcon, string]> = {
  neutral: [Info, "bg-subtle"],
  accent: [Info, "border-accent-text/20 bg-accent-soft"],
  success: [CircleCheck, "border-success/20 bg-success-soft"],
  warning: [TriangleAlert, "border-warning/20 bg-warning-soft"],
  danger: [CircleAlert, "border-danger/20 bg-danger-soft"],
};

interface CalloutProps extends Omit<ComponentProps<"div">, "title"> {
  tone?: Tone;
  title?: ReactNode;
  action?: ReactNode;
}

export function Callout({ tone = "neutral", title, action, className, children, ...props }: CalloutProps): ReactNode {
  const [Icon, look] = LOOKS[tone];
  return (
    <div className={cn("flex gap-2.5 rounded-lg border px-3 py-2.5", look, className)} {...props}>
      <Icon aria-hidden className={cn("mt-0.5", TONE_TEXT[tone])} />
      <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-56 wrap-anywhere">
          {title && <p className="font-medium">{title}</p>}
          {children && <div className={cn(title && "text-muted")}>{children}</div>}
        </div>
        {action}
      </div>
    </div>
  );
}
