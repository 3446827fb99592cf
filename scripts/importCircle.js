// An ESLint rule: no file with run-time code is in an import circle. The plug-ins' `no-cycle` rules pass over
// type imports, which count here, because a reader has to follow them too.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";
import { isErased } from "./importDirection.js";

/** The source file that a relative specifier names, if there is one. */
function fileOf(specifier, importer) {
  if (!specifier.startsWith(".")) return undefined;
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, "");
  return [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
}

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
    return node.arguments[0];
}

/** By file, with the text that they were read from: an editor keeps the linter running while files change. */
const parsed = new Map();

function specifiersIn(file) {
  const text = readFileSync(file, "utf8");
  if (parsed.get(file)?.text !== text) {
    const specifiers = [];
    ts.forEachChild(ts.createSourceFile(file, text, ts.ScriptTarget.Latest), function visit(node) {
      const specifier = specifierOf(node);
      if (specifier && ts.isStringLiteralLike(specifier)) specifiers.push(specifier.text);
      ts.forEachChild(node, visit);
    });
    parsed.set(file, { text, specifiers });
  }
  return parsed.get(file).specifiers;
}

/** The shortest chain of imports from `start` to `goal`. Files in `deadEnds` are known to have none. */
function findChain(start, goal, deadEnds) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (deadEnds.has(file)) continue;
    for (const next of specifiersIn(file).map((specifier) => fileOf(specifier, file))) {
      if (next && !chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  for (const file of chains.keys()) deadEnds.add(file);
}

export const importCircle = {
  meta: {
    type: "problem",
    schema: [],
    messages: { circle: "A file with run-time code is in an import circle: {{circle}}." },
  },
  create(context) {
    const { filename, sourceCode } = context;
    if (sourceCode.ast.body.every(isErased)) return {};
    const deadEnds = new Set();
    return {
      "ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration"(
        node,
      ) {
        const specifier = node.source?.value;
        const imported = typeof specifier === "string" && fileOf(specifier, filename);
        const chain = imported && findChain(imported, filename, deadEnds);
        if (!chain) return;
        const circle = [filename, ...chain].map((file) => relative(dirname(filename), file)).join(" -> ");
        context.report({ node, messageId: "circle", data: { circle } });
      },
    };
  },
};
