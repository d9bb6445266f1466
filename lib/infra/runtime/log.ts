import pino from "pino";
import { oneLine } from "@/lib/shared/text/strings";

/** Database errors quote the values of a query, so a log keeps only the kind of error, its last line and its place. */
function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { message: oneLine(String(error), 300) };
  return {
    type: error.name,
    code: "code" in error ? error.code : undefined,
    message: oneLine(error.message.trim().split("\n").at(-1) ?? "", 300),
    stack: error.stack
      ?.split("\n")
      .filter((line) => /^\s+at /.test(line))
      .slice(0, 8)
      .map((line) => line.trim()),
  };
}

const level = process.env.LOG_LEVEL?.trim().toLowerCase() ?? "";

/** JSON lines on standard output. Pass an error as `err`. */
export const log = pino({
  level: level === "silent" || level in pino.levels.values ? level : "info",
  base: undefined,
  timestamp: pino.stdTimeFunctions.isoTime,
  formatters: { level: (label) => ({ level: label }) },
  serializers: { err: describeError },
});
