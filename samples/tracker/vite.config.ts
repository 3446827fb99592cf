import { defaultClientConditions, defineConfig } from "vite";
import { createApi } from "./server/api.js";

export default defineConfig({
  // Inside this repository, "redux-modulist" is its source. An app of your own needs no such line.
  resolve: { conditions: ["modulist-source", ...defaultClientConditions] },
  plugins: [
    {
      name: "tracker-api",
      configureServer: ({ middlewares }) => void middlewares.use("/api", createApi()),
      configurePreviewServer: ({ middlewares }) => void middlewares.use("/api", createApi()),
    },
  ],
});
