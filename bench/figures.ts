/** One line of the table. `met` is left out where a figure has no target of its own. */
export interface Row {
  measure: string;
  result: string;
  target?: string;
  met?: boolean;
}

export function percentile(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 50);
}

export function formatCount(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function milliseconds(value: number): string {
  return `${value < 10 ? value.toFixed(1) : formatCount(value)} ms`;
}

/** In Markdown, as the manual shows it. */
export function table(rows: readonly Row[]): string {
  const cells = [
    ["Measure", "Result", "Target", "Met"],
    ...rows.map(({ measure, result, target = "", met }) => [
      measure,
      result,
      target,
      met === undefined ? "" : met ? "yes" : "NO",
    ]),
  ];
  const widths = [0, 1, 2, 3].map((column) => Math.max(...cells.map((line) => line[column]?.length ?? 0)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return cells
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}

export function progress(text: string): void {
  console.error(`${new Date().toISOString().slice(11, 19)} ${text}`);
}
