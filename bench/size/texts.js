import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "../../scripts/entries.js";

const isAnd = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;

const needsDev = (test) =>
  isAnd(test) ? needsDev(test.left) || needsDev(test.right) : ts.isIdentifier(test) && test.text === "DEV";

/** The part of `DEV && a`, `DEV ? a : b` or `if (DEV) a` that only development runs. */
function guardedPartOf(node) {
  if (isAnd(node) && needsDev(node.left)) return node.right;
  if (ts.isConditionalExpression(node) && needsDev(node.condition)) return node.whenTrue;
  if (ts.isIfStatement(node) && needsDev(node.expression)) return node.thenStatement;
}

/** Runs of four words or more, which a minifier leaves as they are. */
const PHRASE = /[a-z]+( [a-z]+){3,}/gi;

/** The phrases in the strings of lib/: `all` of them, and the `guarded` ones, which stand only behind `DEV`. */
export function readPhrases() {
  const [guarded, open] = [new Set(), new Set()];
  function collect(node, into) {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
      for (const phrase of node.text.match(PHRASE) ?? []) into.add(phrase);
    }
    const guardedPart = guardedPartOf(node);
    ts.forEachChild(node, (child) => collect(child, child === guardedPart ? guarded : into));
  }
  for (const file of readdirSync(join(root, "lib"), { recursive: true })) {
    if (!/\.tsx?$/.test(file)) continue;
    collect(
      ts.createSourceFile(file, readFileSync(join(root, "lib", file), "utf8"), ts.ScriptTarget.Latest),
      open,
    );
  }
  const openText = [...open].join("\n");
  return { all: [...guarded, ...open], guarded: [...guarded].filter((phrase) => !openText.includes(phrase)) };
}
