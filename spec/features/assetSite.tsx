// The pages of assetHydration.spec.tsx. Run as a process of its own, with no window, it renders them as a server does.
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { Suspense } from "react";
import { renderToPipeableStream } from "react-dom/server";
import {
  AppProvider,
  AppScope,
  assets,
  createApp,
  inject,
  lazy,
  ModuleLoader,
  Modulist,
  Slot,
  useAssets,
  useModule,
} from "redux-modulist";

const linking = (name) => () =>
  Modulist({ name, assets: { define: { [`nav.${name}`]: () => <a>{name}</a> } } }, [assets]);
const Home = linking("home");
const Mail = linking("mail");
const refs = {
  "a plain module": Mail,
  "a lazy module": lazy("mail", () => Promise.resolve(Mail)),
  "a dependency": inject([Mail], () => Modulist({ name: "page" })),
};

const Nav = () => (
  <nav>
    <Slot name="nav.*" />
  </nav>
);
const Using = ({ module }) => (useModule(module), (<Nav />));
function Listing({ module }) {
  const keys = useAssets("nav.*", { withKeys: true }).map(([key]) => key.slice("nav.".length));
  useModule(module);
  return <nav>{keys.join("")}</nav>;
}
const Loader = ({ module, children = <p /> }) => <ModuleLoader module={module}>{children}</ModuleLoader>;

const layouts = {
  "before the loader": (module) => [<Nav key="a" />, <Loader key="b" module={module} />],
  "after the loader": (module) => [<Loader key="a" module={module} />, <Nav key="b" />],
  "before and inside the loader": (module) => [
    <Nav key="a" />,
    <Loader key="b" module={module}>
      <Nav />
    </Loader>,
  ],
  "in a boundary before the loader": (module) => [
    <Suspense key="a">
      <Nav />
    </Suspense>,
    <Loader key="b" module={module} />,
  ],
  "below useModule": (module) => (
    <Suspense>
      <Using module={module} />
    </Suspense>
  ),
  "whose component then uses the module": (module) => (
    <Suspense>
      <Listing module={module} />
    </Suspense>
  ),
  "in a scope inside the loader": (module) => (
    <Loader module={module}>
      <AppScope>
        <Nav />
      </AppScope>
    </Loader>
  ),
};

export const modules = [Home, refs["a lazy module"]];
export const pages = Object.keys(refs).flatMap((ref) =>
  Object.keys(layouts).flatMap((layout) => ["before", "after"].map((when) => ({ ref, layout, when }))),
);

export const treeOf = (app, { ref, layout }) => (
  <AppProvider app={app}>
    <main>{layouts[layout](refs[ref])}</main>
  </AppProvider>
);

async function serve(page) {
  const app = createApp({ modules });
  await app.start();
  const early = page.when === "before" && app.snapshot();
  const out = new PassThrough();
  const stream = renderToPipeableStream(treeOf(app, page), { onAllReady: () => stream.pipe(out) });
  const served = { html: await text(out), snapshot: early || app.snapshot() };
  await app.dispose();
  return served;
}

if (process.argv[1] === import.meta.filename) {
  const served = [];
  for (const page of pages) served.push(await serve(page));
  process.send(served, () => process.disconnect());
}
