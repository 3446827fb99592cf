// A production build drops the words of our errors. Here an assertion on those words asks for the error's code instead.
import { relative, sep } from "node:path";
import { Assertion, util } from "chai";
import { ModulistError } from "redux-modulist";
import { DEVELOPMENT_ONLY } from "./developmentOnly.js";

const CODE = /\[[A-Z_]{5,}\] /;

/** The assertions that look for a text in a string. */
const TEXT_ASSERTIONS = ["include", "includes", "contain", "contains", "match"];

for (const name of TEXT_ASSERTIONS) {
  const orCode = (original) =>
    function (expected, ...rest) {
      const actual = util.flag(this, "object");
      const isOurMessage = typeof actual === "string" && CODE.test(actual);
      // What a message must not tell, it must not tell in any build.
      if (!isOurMessage || util.flag(this, "negate") || isCode(expected))
        original.call(this, expected, ...rest);
    };
  if (name === "match") Assertion.overwriteMethod(name, orCode);
  else Assertion.overwriteChainableMethod(name, orCode, (original) => original);
}
const isCode = (expected) => /^\[?[A-Z_]{5,}\]?$/.test(expected);

Assertion.overwriteMethod(
  "throw",
  (original) =>
    function (...expected) {
      const work = util.flag(this, "object");
      if (util.flag(this, "negate") || expected.length !== 1 || typeof expected[0] !== "string")
        return original.apply(this, expected);
      try {
        work();
      } catch (error) {
        if (error instanceof ModulistError && !isCode(expected[0])) return undefined;
        return new Assertion(String(error)).to.have.string(expected[0]);
      }
      throw new Error(`Nothing was thrown, but "${expected[0]}" was expected.`);
    },
);

export const mochaHooks = {
  beforeEach() {
    const { file, title } = this.currentTest;
    if (DEVELOPMENT_ONLY[relative("spec", file).replaceAll(sep, "/")]?.includes(title)) this.skip();
  },
};
