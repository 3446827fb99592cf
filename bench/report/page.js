import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { growth, setting, summary } from "./tables.js";

const SECTIONS = { summary, growth, setting };

export async function writeFormatted(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** Rewrites what lies between each pair of markers in the page. */
export async function writePage(results, folder) {
  const file = join(folder, "performance.md");
  let page = readFileSync(file, "utf8");
  for (const [name, write] of Object.entries(SECTIONS)) {
    const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
    const [from, to] = [page.indexOf(open), page.indexOf(close)];
    if (from < 0 || to < from) throw new Error(`${file} lacks the markers ${open} and ${close}.`);
    page = `${page.slice(0, from)}${open}\n\n${write(results)}\n\n${page.slice(to)}`;
  }
  await writeFormatted(file, page);
}
