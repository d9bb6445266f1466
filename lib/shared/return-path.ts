/** The path and query of a page's request, which layouts cannot otherwise see. */
export const PATH_HEADER = "x-herald-path";

const HERE = "http://herald.invalid";

/** `wanted` if it is a page of Herald's own, or else the overview. */
export function localPath(wanted: string | null | undefined): string {
  const url = wanted?.startsWith("/") ? URL.parse(wanted, HERE) : null;
  return url?.origin === HERE && !/^\/(\/|api\/)/.test(url.pathname) ? url.pathname + url.search : "/";
}
