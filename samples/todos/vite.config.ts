import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  // The sample runs on the library's source. An app that has installed the package needs no alias.
  resolve: { alias: { "redux-modulist": fileURLToPath(new URL("../../lib/index.ts", import.meta.url)) } },
});
