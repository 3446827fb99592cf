// Rewrites the todo sample and the shop in place, as React Compiler does in a build.
const { ok } = require("node:assert");
const { readdirSync, writeFileSync } = require("node:fs");
const { transformFileSync } = require("@babel/core");

for (const sample of ["samples/todos", "samples/shop"]) {
  let compiled = 0;
  for (const name of readdirSync(sample, { recursive: true }).filter((each) => /\.tsx?$/.test(each))) {
    const file = `${sample}/${name}`;
    const plugins = ["typescript", "decorators-legacy", ...(name.endsWith("x") ? ["jsx"] : [])];
    const { code } = transformFileSync(file, {
      plugins: ["babel-plugin-react-compiler"],
      parserOpts: { plugins },
    });
    if (!code.includes("react/compiler-runtime")) continue;
    writeFileSync(file, code);
    compiled++;
  }
  ok(compiled > 0, `Nothing in ${sample} was compiled.`);
}
