import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { locked, packOnce, root, run } from "../package/install.js";

/** The build in next/dist/compiled of Next.js 15.5. It calls itself 19.2, and lacks what 19.2 brought. */
const BUNDLED = "19.2.0-canary-0bdb9206-20250818";

describe("the React that Next.js 15.5 bundles", () => {
  let folder;
  after(() => rmSync(folder, { recursive: true, force: true }));

  it("releases a module on unmounting, also while Suspense hides it", () => {
    folder = mkdtempSync(join(tmpdir(), "modulist-next-react-"));
    const dependencies = {
      ...locked("@reduxjs/toolkit", "react-redux", "redux"),
      react: BUNDLED,
      "react-dom": BUNDLED,
      "redux-modulist": packOnce(),
    };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", dependencies }));
    cpSync(join(import.meta.dirname, "release.js"), join(folder, "release.js"));
    // No range of a peer takes in a prerelease.
    run(folder, "npm", "install", "--legacy-peer-deps", "--prefer-offline", "--no-audit", "--no-fund");
    const printed = run(folder, process.execPath, "release.js", join(root, "node_modules/jsdom"));
    expect(JSON.parse(printed)).to.eql({
      version: BUNDLED,
      loaded: {
        mounted: true,
        unmounted: false,
        inSuspense: true,
        hidden: true,
        unmountedWhileHidden: false,
      },
    });
  });
});
