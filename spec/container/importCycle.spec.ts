import { expect } from "chai";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";

const library = import.meta.resolve("redux-modulist");

const file = (name, other) => `
  import { inject, Modulist } from ${JSON.stringify(library)};
  import { ${other} } from "./${other}.mjs";
  export const ${name} = inject([${other}], () => Modulist({ name: "${name.toLowerCase()}" }));
`;

describe("two module files that import each other", () => {
  const { NODE_ENV } = process.env;
  let folder;
  const failureOf = (path) =>
    import(pathToFileURL(join(folder, path)).href).then(
      () => expect.fail("It loaded."),
      (error) => error,
    );

  before(async () => {
    folder = await mkdtemp(join(tmpdir(), "modulist-cycle-"));
    await writeFile(join(folder, "Cart.mjs"), file("Cart", "User"));
    await writeFile(join(folder, "User.mjs"), file("User", "Cart"));
  });
  after(() => {
    // Vite's build sets this for the whole process, which would turn the development checks off in later specs.
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    return rm(folder, { recursive: true });
  });

  it("are stopped by the engine as native ES modules, at the line that closes the cycle", async () => {
    const error = await failureOf("Cart.mjs");
    expect(error).to.be.instanceOf(ReferenceError);
    expect(error.stack).to.include("'Cart' before initialization").and.include("User.mjs:4");
  });

  it("get an error that names the import cycle once they are bundled", async () => {
    // Vite leaves this process in production mode.
    const { NODE_ENV = "development" } = process.env;
    await build({
      root: folder,
      configFile: false,
      logLevel: "silent",
      build: {
        rolldownOptions: {
          input: join(folder, "Cart.mjs"),
          external: [library],
          output: { entryFileNames: "bundle.mjs" },
        },
      },
    });
    Object.assign(process.env, { NODE_ENV });
    const error = await failureOf("dist/bundle.mjs");
    expect(error).to.include({ code: "UNDEFINED_DEPENDENCY", module: "user" });
    expect(error.message).to.include("Dependency 1 is undefined").and.include("import cycle");
  });
});
