/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  turbopack: { root: import.meta.dirname },
  // `npm test` checks the types; doing it here too would slow every first start.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  experimental: { agentUpgrade: false },
};

export default config;
