import { LoaderCircle, type LucideIcon } from "lucide-react";
import * as Slot from "radix-ui/slot";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

const VARIANTS = {
  primary: "bg-accent text-white shadow-control hover:brightness-95",
  secondary: "border border-line-strong bg-raised text-fg shadow-control hover:bg-hover",
  ghost: "text-muted hover:bg-hover hover:text-fg aria-expanded:bg-hover",
  danger: "bg-danger-solid text-white shadow-control hover:brightness-95",
};
const SIZES = { sm: "h-7 px-2.5", md: "h-8 px-3", lg: "h-10 px-4" };
const SQUARES = { sm: "w-7", md: "w-8", lg: "w-10" };

export interface ButtonProps extends ComponentProps<"button"> {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
  loading?: boolean;
  /** Styles the only child, such as a link, in place of rendering a button. */
  asChild?: boolean;
}

export function Spinner({ className }: { className?: string }): ReactNode {
  return <LoaderCircle aria-hidden className={cn("animate-spin", className)} />;
}

export function Button({
  variant = "secondary",
  size = "md",
  icon: Icon,
  loading = false,
  asChild = false,
  disabled,
  className,
  children,
  ...props
}: ButtonProps): ReactNode {
  const Element = asChild ? Slot.Root : "button";
  return (
    <Element
      type={asChild ? undefined : "button"}
      disabled={disabled || loading || undefined}
      aria-busy={loading || undefined}
      className={cn(
        "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md text-sm font-medium whitespace-nowrap transition-colors select-none disabled:pointer-events-none disabled:opacity-55",
        VARIANTS[variant],
        SIZES[size],
        className,
      )}
      {...props}
    >
      {loading ? <Spinner className="size-3.5" /> : Icon && <Icon aria-hidden className="size-3.5" />}
      <Slot.Slottable>{children}</Slot.Slottable>
    </Element>
  );
}

export function IconButton({
  label,
  variant = "ghost",
  size = "md",
  className,
  ...props
}: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <Button
      aria-label={label}
      title={label}
      variant={variant}
      size={size}
      className={cn("px-0 [&>svg]:size-4", SQUARES[size], className)}
      {...props}
    />
  );
}
