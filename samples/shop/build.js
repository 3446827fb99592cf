import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build, defaultClientConditions, defaultServerConditions, mergeConfig } from "vite";

const root = import.meta.dirname;

/** What a plug-in leaves out of its own build, and gets from the host through an import map. */
export const shared = [
  "redux-modulist",
  "react",
  "react/jsx-runtime",
  "react/compiler-runtime",
  "react-redux",
];

const common = {
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  define: { "process.env.NODE_ENV": '"production"' },
  oxc: { jsx: { development: false } },
  // In this repository the library is built from its source. An app that installs it needs neither line.
  resolve: { conditions: ["modulist-source", ...defaultClientConditions] },
  ssr: { resolve: { conditions: ["modulist-source", ...defaultServerConditions] } },
  build: {
    emptyOutDir: true,
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
};

/** Makes `shared:react` an entry that exports what the host's own copy of `react` exports. */
const sharedEntries = {
  name: "shared-entries",
  resolveId: (id) => (id.startsWith("shared:") ? id : null),
  async load(id) {
    if (!id.startsWith("shared:")) return null;
    const name = id.slice("shared:".length);
    if (!/^react($|\/)/.test(name)) return `export * from "${name}";`;
    // React is CommonJS, whose names `export *` cannot see.
    const names = Object.keys((await import(name)).default);
    return `import all from "${name}"; export default all; export const { ${names.join(", ")} } = all;`;
  },
};

async function buildClient(dist) {
  const entries = shared.map((name) => [name.replace("/", "-"), `shared:${name}`]);
  const { output } = await build(
    mergeConfig(common, {
      publicDir: "public",
      plugins: [sharedEntries],
      build: {
        outDir: join(dist, "public"),
        cssCodeSplit: false,
        rolldownOptions: {
          input: { shop: join(root, "app/client.tsx"), ...Object.fromEntries(entries) },
          preserveEntrySignatures: "allow-extension",
        },
      },
    }),
  );
  const urlOf = (isIt) => `/${output.find((file) => file.isEntry && isIt(file)).fileName}`;
  const site = {
    script: urlOf(({ name }) => name === "shop"),
    styles: output.filter(({ fileName }) => fileName.endsWith(".css")).map(({ fileName }) => `/${fileName}`),
    imports: Object.fromEntries(
      shared.map((name) => [name, urlOf(({ facadeModuleId }) => facadeModuleId === `shared:${name}`)]),
    ),
  };
  await writeFile(join(dist, "site.json"), JSON.stringify(site));
}

const buildServer = (dist) =>
  build(
    mergeConfig(common, {
      ssr: { noExternal: true },
      build: { ssr: "server/main.ts", outDir: join(dist, "server") },
    }),
  );

/** A build of its own, which knows nothing of the host but the names in `external`. */
export const buildPlugin = (outDir, external = shared) =>
  build(
    mergeConfig(common, {
      build: {
        outDir,
        lib: { entry: "plugin/care.tsx", formats: ["es"], fileName: "care" },
        rolldownOptions: { external },
      },
    }),
  );

/** Writes the production build. `node <dist>/server/main.js` serves it. */
export async function buildShop(dist) {
  await buildClient(dist);
  await buildPlugin(join(dist, "public/plugins"));
  await buildServer(dist);
}
