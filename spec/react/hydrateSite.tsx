// What the server of hydrateServer.spec.tsx and its client share. Like a Next.js page, it makes its own app.
import { Suspense, useEffect, useState } from "react";
import { useSelector } from "react-redux";
import {
  AppProvider,
  AppScope,
  assets,
  createApp,
  Hydrate,
  lazy,
  ModuleLoader,
  Slot,
  useModule,
} from "redux-modulist";
import { Count, counter } from "./parts.js";

export const Main = counter("main");
export const Late = lazy("late", async () =>
  counter("late", { assets: { define: { "menu.late": () => <p>item</p> } } }, [assets]),
);
const Loose = counter("loose");
export const modules = [Main, Late];

export const snapshotOf = (counts, loaded = []) => ({
  version: 1,
  state: Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, { count }])),
  loaded,
});

const Show = ({ of }) => <Count Module={useModule(of)} />;
const Plain = ({ of, name }) => (useModule(of), (<p>{useSelector((state) => state[name].count)}</p>));

const hydrated = (children) => (
  <Hydrate snapshot={snapshotOf({ main: 5, late: 6 }, ["late"])}>{children}</Hydrate>
);

const pages = {
  views: hydrated(
    <>
      <Show of={Main} />
      <ModuleLoader module={Late} />
    </>,
  ),
  selectors: hydrated(
    <>
      <Plain of={Late} name="late" />
      <Plain of={Loose} name="loose" />
    </>,
  ),
  scope: hydrated(
    <AppScope>
      <Show of={Main} />
      <AppScope>
        <Show of={Late} />
      </AppScope>
    </AppScope>,
  ),
  slot: hydrated(
    <>
      <Show of={Main} />
      <Slot name="menu.*" />
    </>,
  ),
  tracking: (
    <AppScope>
      <Show of={Main} />
      <Plain of={Main} name="main" />
    </AppScope>
  ),
};

/** Or a busy machine makes Redux Toolkit warn. */
const untimed = { warnAfter: Infinity };
const middleware = (all) => all({ immutableCheck: untimed, serializableCheck: untimed });

function Providers({ snapshot, onStart, children }) {
  const [app] = useState(() => createApp({ modules, snapshot, middleware }));
  useEffect(() => void app.start().then(() => onStart(app)), [app, onStart]);
  return <AppProvider app={app}>{children}</AppProvider>;
}

/** A client passes `Wait` to put off the hydration of the page. */
export function Site({ page, snapshot, isStreamed, Wait = ({ children }) => children, onStart = () => {} }) {
  return (
    <main>
      <Providers snapshot={snapshot} onStart={onStart}>
        <Show of={Main} />
        {isStreamed ? (
          <Suspense>
            <Wait>{pages[page]}</Wait>
          </Suspense>
        ) : (
          pages[page]
        )}
        <Show of={Main} />
      </Providers>
    </main>
  );
}
