import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

const source = (file: string): string => fileURLToPath(new URL(`../../lib/${file}`, import.meta.url));

export default defineConfig({
  plugins: [react()],
  // The sample runs on the library's source. An app that has installed the package needs no alias.
  resolve: {
    alias: {
      "redux-modulist/persist": source("features/persist/index.ts"),
      "redux-modulist": source("index.ts"),
    },
  },
});
