// Most browsers also claim to be those further down.
const BROWSERS = { Edge: /Edg/, Opera: /OPR\//, Firefox: /Firefox|FxiOS/, Chrome: /Chrom|CriOS/, Safari: /Safari/ };
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  ChromeOS: /CrOS/,
  macOS: /Mac OS/,
  Linux: /Linux/,
};

/** Such as "Firefox on Linux". */
export function browserName(userAgent: string | null): string {
  const [browser = "An unknown browser", system] = [BROWSERS, SYSTEMS].map(
    (marks) => Object.entries(marks).find(([, mark]) => mark.test(userAgent ?? ""))?.[0],
  );
  return system ? `${browser} on ${system}` : browser;
}
