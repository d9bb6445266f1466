import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { formatCount, type Row } from "./figures";
import type { Harness } from "./harness";

/** Samples Herald's resident memory each second, until the returned function is called for the row. */
export function watchMemory({ herald }: Harness, during: string, limitMb: number = 500): () => Row {
  const samples: number[] = [];
  const timer = setInterval(() => {
    void promisify(execFile)("ps", ["-o", "rss=", "-p", String(herald.child.pid)]).then(({ stdout }) =>
      samples.push((Number(stdout) * 1024) / 1e6),
    );
  }, 1000).unref();
  return () => {
    clearInterval(timer);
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
