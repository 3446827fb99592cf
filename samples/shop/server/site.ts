import { readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, sep } from "node:path";

/** What the build made for the browser. */
export interface Site {
  /** By URL path. Only these are served, so a request never names a file on disk. */
  files: ReadonlyMap<string, { type: string; body: Buffer }>;
  script: string;
  styles: string[];
  /** The import map that points a plug-in at the host's own copy of each shared package. */
  imports: Record<string, string>;
}

const types: Record<string, string> = {
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Reads what build.js wrote. */
export function readSite(dist: string): Site {
  const root = join(dist, "public");
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).flatMap((entry) => {
    const file = join(entry.parentPath, entry.name);
    const type = types[extname(file)];
    const path = `/${relative(root, file).replaceAll(sep, "/")}`;
    return type ? [{ path, type, body: readFileSync(file) }] : [];
  });
  const parse: (text: string) => Omit<Site, "files"> = JSON.parse;
  return {
    ...parse(readFileSync(join(dist, "site.json"), "utf8")),
    files: new Map(files.map((file) => [file.path, file])),
  };
}
