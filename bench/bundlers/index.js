// The bundlers that `npm run size` tries besides Vite. They are installed here, since nothing else needs them.
export * as esbuild from "esbuild";
export { default as webpack } from "webpack";
