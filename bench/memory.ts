import { execFile } from "node:child_process";
import { formatCount, type Row } from "./figures";
import type { Harness } from "./harness";

/** Samples Herald's resident memory each second, until the returned function is called for the row. */
export function watchMemory({ herald }: Harness, during: string, limitMb: number = 500): () => Row {
  const samples: number[] = [];
  const timer = setInterval(() => {
    execFile("ps", ["-o", "rss=", "-p", String(herald.child.pid)], (error, stdout) => {
      // Herald is stopped when a measurement fails, and that failure is the one to report.
      if (!error) samples.push((Number(stdout) * 1024) / 1e6);
    });
  }, 1000).unref();
  return () => {
    clearInterval(timer);
    if (samples.length < 2) throw new Error(`Herald's memory could not be read with ps ${during}.`);
    const half = Math.floor(samples.length / 2);
    const [early, late] = [Math.max(...samples.slice(0, half)), Math.max(...samples.slice(half))];
    return {
      measure: `Peak memory ${during}, first and second half`,
      result: `${formatCount(early)} MB, ${formatCount(late)} MB`,
      target: `${limitMb} MB, flat`,
      met: Math.max(early, late) < limitMb && late < early * 1.2,
    };
  };
}
