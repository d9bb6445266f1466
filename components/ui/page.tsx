import { ChevronLeft, ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

const WIDTHS = { narrow: "max-w-3xl", normal: "max-w-6xl", full: "" };

export function Page({
  width = "normal",
  className,
  ...props
}: ComponentProps<"div"> & { width?: keyof typeof WIDTHS }): ReactNode {
  return (
    <div
      className={cn("mx-auto flex w-full min-w-0 flex-col gap-5 gutter pt-5 pb-12", WIDTHS[width], className)}
      {...props}
    />
  );
}

interface HeadingProps {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({
  title,
  description,
  actions,
  back,
}: HeadingProps & { back?: { href: string; label: string } }): ReactNode {
  return (
    <header>
      {back && (
        <Link
          href={back.href}
          className="mb-1 -ml-1 inline-flex h-6 items-center gap-0.5 rounded-sm text-muted hover:text-fg"
        >
          <ChevronLeft aria-hidden />
          {back.label}
        </Link>
      )}
      <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-56">
          <h1 className="flex min-h-8 flex-wrap items-center gap-x-2.5 text-lg font-semibold tracking-tight wrap-anywhere">
            {title}
          </h1>
          {description && <div className="max-w-2xl text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
    </header>
  );
}

export function Section({
  title,
  description,
  actions,
  level = 2,
  className,
  children,
}: HeadingProps & { level?: 2 | 3; className?: string; children?: ReactNode }): ReactNode {
  const Heading = level === 2 ? "h2" : "h3";
  return (
    <section className={cn("flex min-w-0 flex-col gap-2.5", className)}>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-40">
          <Heading className="font-semibold">{title}</Heading>
          {description && <div className="max-w-2xl text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Card({
  flush,
  footer,
  className,
  children,
  ...props
}: ComponentProps<"div"> & { flush?: boolean; footer?: ReactNode }): ReactNode {
  return (
    <div className={cn("min-w-0 rounded-lg border bg-surface", flush ? "overflow-clip" : "p-4", className)} {...props}>
      {children}
      {footer && (
        <div
          className={cn(
            "flex flex-wrap items-center justify-end gap-2 rounded-b-lg border-t bg-subtle px-4 py-2.5",
            !flush && "-mx-4 mt-4 -mb-4",
          )}
        >
          {footer}
        </div>
      )}
    </div>
  );
}

export function Disclosure({
  summary,
  children,
  className,
  ...props
}: ComponentProps<"details"> & { summary: ReactNode }): ReactNode {
  return (
    <details className={cn("min-w-0 [&[open]>summary>svg]:rotate-90", className)} {...props}>
      <summary className="flex min-h-6 w-fit list-none items-center gap-1 rounded-sm font-medium text-muted select-none hover:text-fg">
        <ChevronRight aria-hidden className="size-3.5 transition-transform" />
        {summary}
      </summary>
      <div className="flex flex-col gap-4 pt-3">{children}</div>
    </details>
  );
}
