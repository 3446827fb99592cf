import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";

export const root = join(import.meta.dirname, "../..");

export interface Block {
  /** The page and the line of the opening fence, as `docs/modules.md:12`. */
  place: string;
  line: number;
  language: string;
  /** The words after the language. */
  marks: string[];
  code: string;
}

export interface Page {
  /** From the root, with forward slashes. */
  path: string;
  blocks: Block[];
  /** The page's lines, with those of fenced blocks left empty. */
  prose: string[];
}

export const readText = (path: string): string =>
  readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");

export function readPage(path: string): Page {
  const blocks: Block[] = [];
  let open: { block: Block; margin: RegExp; closing: RegExp } | undefined;
  const prose = readText(path)
    .split("\n")
    .map((text, index) => {
      if (open) {
        if (open.closing.test(text)) open = undefined;
        else open.block.code += `${text.replace(open.margin, "")}\n`;
        return "";
      }
      // A fence may sit in a list item or a quotation, whose margin is not part of the code.
      const [, margin = "", fence, info = ""] =
        /^([ >]*(?:(?:[-*]|\d+\.) +)?)(`{3,}|~{3,})([^`]*)$/.exec(text) ?? [];
      if (!fence) return text;
      const [language = "", ...marks] = info.trim().split(/\s+/);
      const block = { place: `${path}:${index + 1}`, line: index + 1, language, marks, code: "" };
      blocks.push(block);
      open = {
        block,
        margin: new RegExp(`^[ >]{0,${margin.length}}`),
        closing: new RegExp(`^[ >]*${fence}+\\s*$`),
      };
      return "";
    });
  if (open) throw new Error(`${open.block.place}: this code block is never closed.`);
  return { path, blocks, prose };
}

/** The paths of the pages to check: all of them, or the one that DOC_PAGE names. */
export function pagePaths(): string[] {
  const { DOC_PAGE } = process.env;
  if (DOC_PAGE) {
    if (!existsSync(join(root, DOC_PAGE))) throw new Error(`DOC_PAGE is ${DOC_PAGE}, which does not exist.`);
    return [posix.normalize(DOC_PAGE.replaceAll(sep, "/"))];
  }
  const docs = existsSync(join(root, "docs"))
    ? readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    : [];
  return [
    "README.md",
    "CONTRIBUTING.md",
    ...docs.sort().map((path) => `docs/${path.replaceAll(sep, "/")}`),
  ].filter((path) => path.endsWith(".md") && existsSync(join(root, path)));
}

/** Fails with one problem a line. */
export function assertNone(problems: string[]): void {
  if (problems.length) throw new Error(`\n${problems.join("\n")}`);
}
