import { SECURITY_HEADERS } from "./bin/security-headers.js";

const API = { "content-security-policy": "default-src 'none'; frame-ancestors 'none'" };

function headersFor(source, headers) {
  return { source, headers: Object.entries(headers).map(([key, value]) => ({ key, value })) };
}

/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  turbopack: { root: import.meta.dirname },
  // `npm test` checks the types; doing it here too would slow every first start.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  headers: () => [headersFor("/:path*", SECURITY_HEADERS), headersFor("/api/:path+", API)],
  // Loading all routes at start costs time and memory, and most are seldom called.
  experimental: { agentUpgrade: false, preloadEntriesOnStart: false },
};

export default config;
