import { settings } from "@/lib/infra/runtime/settings";

/** Subdomains are left out: a reseller's other hosts are not Herald's to decide for. */
export function requireHttps(headers: Headers): void {
  if (settings().appUrl.startsWith("https:")) headers.set("strict-transport-security", "max-age=31536000");
}

/** Only scripts that carry `nonce`, and those that they load, may run. Nothing comes from or goes to another site. */
export function pagePolicy(nonce: string): string {
  // React rebuilds server stacks with eval, in development only.
  const debugging = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${debugging}`,
    // Popovers, charts and the mail preview use style attributes, which cannot carry a nonce.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}
