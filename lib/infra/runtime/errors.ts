/** A system error's code, such as `ENOENT`, or PostgreSQL's SQLSTATE. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** The cause in a few words, to go inside a sentence. */
export function reason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return (message.trim().split("\n")[0] || errorCode(error) || "unknown cause").replace(/\.$/, "");
}
