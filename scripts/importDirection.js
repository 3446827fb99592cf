// An ESLint rule that holds the layout of lib/: imports run down these layers only.
import { dirname, join, relative, resolve, sep } from "node:path";

const lib = join(import.meta.dirname, "..", "lib");

/** A folder imports only from those before it. docs/architecture.md has the same table. */
export const LAYERS = [
  "common",
  "types",
  "module",
  "store",
  "container",
  "tracking",
  "app",
  "react",
  "features",
  "testing",
  "inspector",
  "modulist",
  "index",
];

const core = LAYERS.slice(0, LAYERS.indexOf("react"));

const layerOf = (path) =>
  relative(lib, path)
    .split(sep)[0]
    .replace(/\.[jt]sx?$/, "");
const isReact = (source) => /^(react|react-dom|react-redux)(\/|$)/.test(source);

// `import { type A }` does not count: it still loads the file.
export const isErased = (node) =>
  node.type === "TSImportType" ||
  node.type === "TSInterfaceDeclaration" ||
  node.type === "TSTypeAliasDeclaration" ||
  node.importKind === "type" ||
  node.exportKind === "type" ||
  node.declare === true ||
  (node.type === "ExportNamedDeclaration" && !node.declaration && !node.source && !node.specifiers.length);

export const importDirection = {
  meta: {
    type: "problem",
    schema: [],
    messages: {
      direction: "lib/{{from}} may not import {{source}}. It may import: {{allowed}}.",
      react: "lib/{{from}} runs without React. Use `import type`, or move this to lib/react.",
      typesOnly: "lib/types holds types only, and is imported with `import type`.",
      unknown: "lib/{{from}} has no place in the layout. Move it, or add it to scripts/importDirection.js.",
    },
  },
  create(context) {
    const from = layerOf(context.filename);
    const report = (node, messageId, data) => context.report({ node, messageId, data: { from, ...data } });
    if (!LAYERS.includes(from)) return { Program: (node) => report(node, "unknown") };
    const allowed = LAYERS.slice(0, LAYERS.indexOf(from));

    function check(node) {
      const source = node.source?.value;
      if (typeof source !== "string") return;
      if (isReact(source) && core.includes(from) && !isErased(node)) report(node, "react");
      const byOwnName = /^redux-modulist(\/|$)/.test(source);
      if (!byOwnName && !source.startsWith(".")) return;
      const to = byOwnName ? source : layerOf(resolve(dirname(context.filename), source));
      if (to === from) return;
      if (!allowed.includes(to)) report(node, "direction", { source, allowed: allowed.join(", ") });
      else if (to === "types" && !isErased(node)) report(node, "typesOnly");
    }

    return {
      "ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration":
        check,
      "JSXElement, JSXFragment"(node) {
        if (core.includes(from)) report(node, "react");
      },
      "Program > *"(node) {
        if (from === "types" && !isErased(node)) report(node, "typesOnly");
      },
    };
  },
};
