import Link from "next/link";
import type { ReactNode } from "react";
import { cn } from "./cn";
import { seriesColor } from "./series-color";

export interface Series {
  key: string;
  label: string;
  color?: string;
}

export interface Bar {
  label: string;
  /** A shorter label, for the axis. */
  tick?: string;
  values: Partial<Record<string, number>>;
  href?: string;
}

/** The lowest round, even number that is not under `value`, so that the middle line is a whole number too. */
function axisTop(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return (
    ([1, 2, 3, 4, 6, 8, 10].map((step) => step * power).find((top) => top >= value && top % 2 === 0) ?? value) || 2
  );
}

function total(bar: Bar, series: readonly Series[]): number {
  return series.reduce((sum, { key }) => sum + (bar.values[key] ?? 0), 0);
}

function Column({ bar, series, top }: { bar: Bar; series: readonly Required<Series>[]; top: number }): ReactNode {
  const present = series.filter(({ key }) => bar.values[key]);
  const parts = present.map(({ key, label }) => `${label} ${bar.values[key]?.toLocaleString("en")}`);
  const text = `${bar.label}: ${parts.join(", ") || "none"}`;
  const props = {
    title: text,
    "aria-label": text,
    className: "flex h-full justify-center rounded-sm px-[14%] hover:bg-fg/5",
  };
  const stack = (
    <svg aria-hidden viewBox={`0 0 1 ${top}`} preserveAspectRatio="none" className="size-full max-w-9">
      {present.map(({ key, color }, index) => (
        <rect
          key={key}
          y={top - total(bar, present.slice(0, index + 1))}
          width="1"
          height={bar.values[key]}
          fill={color}
          vectorEffect="non-scaling-stroke"
          className="stroke-surface"
        />
      ))}
    </svg>
  );
  return bar.href ? (
    <Link href={bar.href} prefetch={false} {...props}>
      {stack}
    </Link>
  ) : (
    <span role="img" {...props}>
      {stack}
    </span>
  );
}

interface BarChartProps {
  label: string;
  series: readonly Series[];
  bars: readonly Bar[];
  height?: number;
}

export function BarChart({ label, series, bars, height = 144 }: BarChartProps): ReactNode {
  const colored = series.map((one, index) => ({ ...one, color: one.color ?? seriesColor(index) }));
  const top = axisTop(Math.max(0, ...bars.map((bar) => total(bar, series))));
  const tickEvery = Math.ceil(bars.length / 6);
  return (
    <figure aria-label={label} className="min-w-0 pt-2 text-xs">
      <div className="flex gap-2 pb-6">
        <div aria-hidden className="-my-2 flex flex-col justify-between text-right text-faint tabular-nums">
          {[top, top / 2, 0].map((value) => (
            <span key={value}>{value.toLocaleString("en", { notation: "compact" })}</span>
          ))}
        </div>
        <div className="relative min-w-0 flex-1 border-y" style={{ height }}>
          <div className="absolute inset-x-0 top-1/2 border-t" />
          <ul className="relative flex h-full">
            {bars.map((bar, index) => (
              <li key={bar.label} className="relative min-w-0 flex-1">
                <Column bar={bar} series={colored} top={top} />
                {index % tickEvery === Math.floor((tickEvery - 1) / 2) && (
                  <span
                    aria-hidden
                    className="absolute top-full left-1/2 mt-1.5 -translate-x-1/2 whitespace-nowrap text-faint"
                  >
                    {bar.tick ?? bar.label}
                  </span>
                )}
              </li>
            ))}
          </ul>
        </div>
      </div>
      {series.length > 1 && (
        <figcaption className="mt-2 flex flex-wrap gap-x-4 gap-y-1 text-muted">
          {colored.map(({ key, label: name, color }) => (
            <span key={key} className="inline-flex items-center gap-1.5">
              <span className="size-2 rounded-xs" style={{ background: color }} />
              {name}
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}

/** `label` stands in for the picture, so it gives the figure: "42 events in the last 24 hours". */
export function Sparkline({
  values,
  label,
  className,
}: {
  values: readonly number[];
  label: string;
  className?: string;
}): ReactNode {
  const top = Math.max(1, ...values);
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`0 0 ${values.length * 4} 24`}
      preserveAspectRatio="none"
      className={cn("h-6 w-24 shrink-0 text-chart-1", className)}
    >
      <title>{label}</title>
      {values.map((value, index) => {
        const height = value > 0 ? 2 + (value / top) * 22 : 1;
        return (
          <rect
            key={index}
            x={index * 4}
            y={24 - height}
            width="3"
            height={height}
            className={value > 0 ? "fill-current" : "fill-line-strong"}
          />
        );
      })}
    </svg>
  );
}
