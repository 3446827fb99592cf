import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { assertNone, pagePaths, readPage, root, type Page } from "./pages.js";

/** The anchors that GitHub gives a page: one a heading, numbered when they repeat, and any written in HTML. */
function anchorsOf({ prose }: Page): Set<string> {
  const anchors = new Set<string>();
  for (const line of prose) {
    for (const [, id = ""] of line.matchAll(/<\w+ [^>]*\b(?:id|name)="([^"]+)"/g)) anchors.add(id);
    const heading = /^#{1,6} +(.*?)[ #]*$/.exec(line)?.[1];
    if (!heading) continue;
    const slug = heading
      .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** The relative targets of a line's inline links, images, link definitions and HTML. */
function targetsOf(line: string): string[] {
  const links = /\]\(<?([^\s)>]+)|^ *\[[^\]^]+\]: +<?([^\s>]+)|\b(?:href|src)="([^"]+)"/g;
  return [...line.replace(/(`+).*?\1/g, "").matchAll(links)]
    .map(([, inline, defined, html]) => inline ?? defined ?? html ?? "")
    .filter((target) => !/^([a-z][a-z+.-]*:|\/\/)/i.test(target));
}

function problemWith(target: string, page: Page): string | undefined {
  const [file, anchor] = target.split("#").map(decodeURIComponent);
  const path = file ? posix.join(file.startsWith("/") ? "." : posix.dirname(page.path), file) : page.path;
  if (path.startsWith("..")) return `${target} is outside the repository.`;
  if (!existsSync(join(root, path))) return `${path} does not exist.`;
  if (anchor && path.endsWith(".md") && !anchorsOf(readPage(path)).has(anchor)) {
    return `${path} has no heading #${anchor}.`;
  }
  return undefined;
}

describe("the links in the docs", () => {
  for (const path of pagePaths()) {
    it(`${path} links only to files and headings that exist`, () => {
      const page = readPage(path);
      assertNone(
        page.prose.flatMap((line, index) =>
          targetsOf(line)
            .flatMap((target) => problemWith(target, page) ?? [])
            .map((problem) => `${path}:${index + 1}: ${problem}`),
        ),
      );
    });
  }
});
