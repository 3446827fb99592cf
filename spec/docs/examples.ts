import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText, root, type Block, type Page } from "./pages.js";

const extensions = new Map([
  ...["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((name) => [name, name] as const),
  ["typescript", "ts"],
  ["javascript", "js"],
]);

/** A block to compile. */
export interface Example extends Block {
  page: string;
  /** Where it is extracted to: a folder a page, so that the page's blocks can import each other. */
  file: string;
  run: boolean;
}

const markOf = (block: Block, name: string): string | undefined =>
  block.marks.find((mark) => mark.startsWith(`${name}=`))?.slice(name.length + 1);

/** Every block of code, except an excerpt that is neither named nor run: its own file is compiled already. */
export function examplesOf(page: Page): Example[] {
  return page.blocks.flatMap((block) => {
    const extension = extensions.get(block.language.toLowerCase());
    const name = markOf(block, "file");
    const run = block.marks.includes("run");
    if (!extension || (markOf(block, "from") && !name && !run)) return [];
    return {
      ...block,
      run,
      page: page.path,
      file: `${page.path}/${name ?? `line-${block.line}.${extension}`}`,
    };
  });
}

/** Whether the block is consecutive whole lines of the source, less the indentation that they share. */
function isExcerpt(code: string, source: string): boolean {
  const margins = new Set(source.match(/^[ \t]*/gm));
  return [...margins].some((margin) => `\n${source}\n`.includes(`\n${code.replace(/^(?=.)/gm, margin)}`));
}

/** Marks that mean nothing, names that cannot be used, and excerpts that differ from their files. */
export function markProblems(page: Page): string[] {
  const names = new Set<string>();
  return page.blocks.flatMap((block) => {
    const isCode = extensions.has(block.language.toLowerCase());
    const known = isCode ? /^(run|file=.+|from=.+)$/ : /^from=.+$/;
    const problems = block.marks
      .filter((mark) => !known.test(mark))
      .map((mark) => `unknown mark "${mark}". Any block takes from=PATH; code also takes run and file=NAME.`);

    const name = markOf(block, "file");
    if (name) {
      if (!/^([\w-]+\/)*[\w.-]+\.([cm]?[jt]s|[jt]sx)$/.test(name))
        problems.push(`${name} is not a name such as todos.ts.`);
      if (names.has(name)) problems.push(`an earlier block is also named ${name}.`);
      names.add(name);
    }

    const from = markOf(block, "from");
    if (from && !existsSync(join(root, from))) problems.push(`${from} does not exist.`);
    else if (from && !isExcerpt(block.code, readText(from)))
      problems.push(`not an exact excerpt of ${from}.`);

    return problems.map((problem) => `${block.place}: ${problem}`);
  });
}
