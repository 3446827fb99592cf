// Compares the declarations of each entry in dist/ with its report in api/. With --update, rewrites the reports.
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { entries, manifest, root } from "./entries.js";

const update = process.argv.includes("--update");
const scratch = mkdtempSync(join(tmpdir(), "modulist-api-"));
const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

function extract(types, reportFileName) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, "package.json"),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: join(root, types),
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: "ES2022", module: "NodeNext", strict: true, skipLibCheck: true },
          files: [join(root, types)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName,
        reportFolder: join(scratch, "unused"),
        reportTempFolder: scratch,
        // A change to a type that is reachable but not exported breaks users all the same.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    messageCallback(message) {
      // Its own comparison is with an empty folder; the one that counts is below.
      if (message.category === "console") message.handled = true;
    },
  });
  if (errorCount) throw new Error(`${types} does not compile.`);
  return join(scratch, reportFileName);
}

try {
  mkdirSync(join(root, "api"), { recursive: true });
  for (const { subpath, types } of entries) {
    const file = `${subpath === "." ? manifest.name : subpath.slice(2).replaceAll("/", "-")}.api.md`;
    const report = join(root, "api", file);
    if (!existsSync(join(root, types))) {
      console.error(`The entry "${subpath}" points to ${types}, which the build did not make.`);
      process.exitCode = 1;
      continue;
    }
    const current = extract(types, file);
    if (existsSync(report) && read(report) === read(current)) {
      console.log(`api/${file} is up to date.`);
    } else if (update) {
      copyFileSync(current, report);
      console.log(`api/${file} was rewritten.`);
    } else {
      if (existsSync(report))
        spawnSync("git", ["--no-pager", "diff", "--no-index", report, current], { stdio: "inherit" });
      console.error(`api/${file} differs from the code. If the change is meant, run: npm run api:update`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
