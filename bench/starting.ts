import { startHerald } from "@/tests/support/process";
import { median, type Row } from "./figures";

/** With the embedded database, from the command until a page has been served. */
export async function measureStarting(): Promise<Row[]> {
  let herald = await startHerald();
  const seconds: number[] = [];
  try {
    for (let round = 0; round < 3; round++) {
      await herald.stop();
      const started = performance.now();
      herald = await startHerald({ dataDir: herald.dataDir });
      if (!(await fetch(herald.url)).ok) throw new Error("The first page failed.");
      seconds.push((performance.now() - started) / 1000);
    }
  } finally {
    await herald.dispose();
  }
  const result = median(seconds);
  return [
    {
      measure: "Second start, until a page is served",
      result: `${result.toFixed(1)} s`,
      target: "5 s",
      met: result < 5,
    },
  ];
}
