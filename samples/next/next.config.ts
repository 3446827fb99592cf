import type { NextConfig } from "next";

// The library needs no setting. This one is here because the folder is inside another project.
export default { turbopack: { root: import.meta.dirname } } satisfies NextConfig;
