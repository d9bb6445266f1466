export function problemHref(id: string): string {
  return `/problems/${encodeURIComponent(id)}`;
}
