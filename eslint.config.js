import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { importCircle } from "./scripts/importCircle.js";
import { importDirection } from "./scripts/importDirection.js";

export default defineConfig(
  globalIgnores(["**/dist/", "**/.next/", "**/next-env.d.ts", "coverage/", ".doc-blocks/", ".released/"]),
  {
    files: ["**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx}"],
    extends: [js.configs.recommended, tseslint.configs.recommended],
    plugins: { "react-hooks": reactHooks },
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{cjs,cts}"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["{lib,samples}/**/*.{ts,tsx}"],
    // A project of its own, whose types need its packages and the packed library.
    ignores: ["samples/next/**"],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  {
    files: ["lib/**/*.{ts,tsx}"],
    plugins: { layout: { rules: { "import-direction": importDirection, "import-circle": importCircle } } },
    rules: { "layout/import-direction": "error", "layout/import-circle": "error" },
  },
  {
    // Specs pass wrong types on purpose, and chai's assertions can be bare expressions.
    files: ["spec/**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx}"],
    languageOptions: { globals: globals.mocha },
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-unused-expressions": "off",
    },
  },
);
