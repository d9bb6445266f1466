// Written out in full, since Tailwind keeps only the theme variables that it finds in the source.
const COLORS = [
  "var(--color-chart-1)",
  "var(--color-chart-2)",
  "var(--color-chart-3)",
  "var(--color-chart-4)",
  "var(--color-chart-5)",
  "var(--color-chart-6)",
];

export function seriesColor(index: number): string {
  return COLORS[index % COLORS.length] ?? "currentColor";
}
