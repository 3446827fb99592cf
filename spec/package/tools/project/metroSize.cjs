// Prints what this library weighs in a minimal app that Metro has bundled. Every other package is left empty.
const { gzipSync } = require("node:zlib");
const Metro = require("metro");

async function measure() {
  const config = await Metro.loadConfig();
  const isOurs = (name) => /^(\.|\/|redux-modulist)/.test(name);
  config.resolver.resolveRequest = (context, name, platform) =>
    isOurs(name) ? context.resolveRequest(context, name, platform) : { type: "empty" };
  Object.assign(config, { maxWorkers: 1, reporter: { update() {} } });
  config.serializer.getPolyfills = config.serializer.getModulesRunBeforeMainModule = () => [];
  const { code } = await Metro.runBuild(config, {
    entry: "minimal.js",
    platform: "android",
    dev: false,
    minify: true,
  });
  console.log(
    `Figure: with Metro, a minimal app has ${gzipSync(code).length} gzipped bytes of this library.`,
  );
}

measure();
