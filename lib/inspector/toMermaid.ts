import { describe, fail } from "../common/errors.js";
import type { AppGraph } from "../types/index.js";

// Mermaid reads a quoted label as Markdown and HTML, and finds some keywords even there. So all but letters
// and digits, with single dots, hyphens or spaces between them, becomes a character code.
const UNSAFE = /[^\p{L}\p{N}. -]|(?<![\p{L}\p{N}])[. -]|[. -](?![\p{L}\p{N}])|(?<=direction) |(?<=www)\./giu;

const quote = (label: string): string =>
  `"${label.replace(UNSAFE, (char) => `#${char.codePointAt(0)};`) || " "}"`;

/** A Mermaid flowchart of `app.graph()`. Arrows point from a dependent to its dependency. */
export function toMermaid(graph: AppGraph): string {
  const given = Object(graph) as Partial<AppGraph>;
  if (!Array.isArray(given.instances) || !Array.isArray(given.edges)) {
    fail("BAD_ARGUMENT", `toMermaid() takes what app.graph() returns, got ${describe(graph)}.`);
  }
  const names = new Map(graph.instances.map(({ id }, at) => [id, `n${at}`]));
  const nodes = graph.instances.map(({ label, type, status }, at) => {
    const text = quote(status === "ready" || status === "idle" ? label : `${label} is ${status}`);
    return type === "module" ? `n${at}[${text}]` : `n${at}([${text}])`;
  });
  // An edge to an instance that the caller filtered out is left out with it.
  const edges = graph.edges
    .filter(({ from, to }) => names.has(from) && names.has(to))
    .map(({ from, to, type }) => {
      const arrow = type === "optional" ? "-.->|optional|" : type === "own" ? "==>|own|" : "-->";
      return `${names.get(from)} ${arrow} ${names.get(to)}`;
    });
  return `${["flowchart LR", ...nodes, ...edges].join("\n  ")}\n`;
}
