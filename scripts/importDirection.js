// An ESLint rule that holds the layout of lib/: imports run down these layers only.
import { dirname, join, relative, resolve, sep } from "node:path";

const lib = join(import.meta.dirname, "..", "lib");

const core = ["app", "container", "store", "module"];
const belowTools = ["features", "react", ...core, "types"];
const belowFace = ["testing", "inspector", ...belowTools];

/** What each file or folder at the top of lib/ may import, besides itself and the single files at the bottom. */
const layers = {
  index: ["modulist", "reads", ...belowFace],
  modulist: belowFace,
  testing: belowTools,
  inspector: belowTools,
  reads: belowTools,
  features: ["react", ...core, "types"],
  react: [...core, "types"],
  app: ["container", "store", "module", "types"],
  container: ["module", "types"],
  store: [],
  module: ["types"],
  types: [],
  warn: [],
  errors: [],
  development: [],
  objects: [],
  timers: [],
};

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
    if (!Object.hasOwn(layers, from)) return { Program: (node) => report(node, "unknown") };
    const allowed = [...layers[from], "warn", "errors", "development", "objects", "timers"];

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
