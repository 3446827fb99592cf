import { expect } from "chai";
import { ESLint } from "eslint";
import { join } from "node:path";
import tseslint from "typescript-eslint";

describe("the linter, on the layout of lib/", () => {
  // These files do not exist, so no TypeScript project holds them.
  const eslint = new ESLint({
    cwd: join(import.meta.dirname, "../.."),
    overrideConfig: tseslint.configs.disableTypeChecked as ESLint.Options["overrideConfig"],
  });

  async function complaints(file: string, code: string) {
    const [result] = await eslint.lintText(code, { filePath: `lib/${file}` });
    expect(result?.fatalErrorCount).to.equal(0);
    return result?.messages
      .filter(({ ruleId }) => ruleId === "layout/import-direction")
      .map((m) => m.messageId);
  }

  const refused = [
    ["store/a.ts", 'import { b } from "../container/b.js";', "direction"],
    ["tracking/a.ts", 'import { b } from "../app/b.js";', "direction"],
    ["tracking/a.ts", 'import { useRef } from "react";', "react"],
    ["module/deep/a.ts", 'import type { B } from "../../app/b.js";', "direction"],
    ["container/a.ts", 'export * from "../tracking/b.js";', "direction"],
    ["app/a.ts", 'await import("../features/b.js");', "direction"],
    ["types/a.ts", 'export type A = import("../app/b.js").B;', "direction"],
    ["react/a.ts", 'export { b } from "../features/b.js";', "direction"],
    ["features/a.ts", 'import { b } from "../index.js";', "direction"],
    ["features/a.ts", 'import { b } from "redux-modulist";', "direction"],
    ["common/a.ts", 'import { b } from "../module/b.js";', "direction"],
    ["index.ts", 'import { b } from "../samples/b.js";', "direction"],
    ["app/a.ts", 'import { useState } from "react";', "react"],
    ["store/a.ts", 'import { type Provider } from "react-redux";', "react"],
    ["module/a.tsx", "export const a = <p />;", "react"],
    ["features/a.ts", 'import { b } from "../types/b.js";', "typesOnly"],
    ["types/a.ts", "export const a = 1;", "typesOnly"],
    ["utils/a.ts", "export const a = 1;", "unknown"],
  ] as const;

  for (const [file, code, complaint] of refused) {
    it(`refuses in ${file}: ${code}`, async () => {
      expect(await complaints(file, code)).to.deep.equal([complaint]);
    });
  }

  const accepted = [
    ["store/a.ts", 'import { fail } from "../common/errors.js";'],
    ["container/a.ts", 'import { b } from "../module/b.js";'],
    ["module/a.ts", 'import type { ReactNode } from "react";'],
    ["features/saga/a.ts", 'import { b } from "../../react/b.js";'],
    ["testing/a.ts", 'import type { B } from "../types/b.js";'],
    ["types/a.ts", "export declare const brand: unique symbol; export interface A { [brand]: true }"],
  ] as const;

  for (const [file, code] of accepted) {
    it(`accepts in ${file}: ${code}`, async () => {
      expect(await complaints(file, code)).to.deep.equal([]);
    });
  }
});
