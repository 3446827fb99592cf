import type { NextConfig } from "next";

// The library needs no setting. These are here because the folder is inside another project.
export default {
  turbopack: { root: import.meta.dirname },
  // Or `next dev` writes a file into the checkout.
  agentRules: false,
  experimental: { agentUpgrade: false },
} satisfies NextConfig;
