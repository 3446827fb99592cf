// What the server of server.spec.tsx and its client share.
import { Suspense } from "react";
import { useSelector } from "react-redux";
import { AppScope, keyed, lazy, ModuleLoader } from "redux-modulist";
import { counter, gate } from "./parts.js";

const withInit = (name, init) =>
  counter(name, { lifecycle: ({ actions }) => ({ init: ({ dispatch }) => init(dispatch, actions) }) });

export const slowImport = gate();

export const Main = counter("main");
export const Late = lazy("late", async () => counter("late"));
export const Slow = lazy("slow", () => slowImport.promise.then(() => counter("slow")));
const Panel = lazy("panel", async () => counter("panel"));
const Broken = lazy("broken", () => Promise.reject(new Error("offline")));
const Fetching = lazy("fetching", async () =>
  withInit("fetching", async (dispatch, actions) => dispatch(actions.setCount(await 7))),
);
const Local = withInit("local", (dispatch, actions) => dispatch(actions.up()));

export const modules = [Main, Late, Slow, Panel, Broken, Fetching];

/** Every page shows these, and the server loads them before it renders. */
export const preloaded = [Main, Late, keyed(Panel, "a#b")];

const Plain = () => <p>{useSelector((state) => state.main.count)}</p>;

const extras = {
  none: null,
  main: (
    <>
      <Plain />
      <ModuleLoader module={Main} />
    </>
  ),
  scope: (
    <AppScope modules={[Local]} bridge={{ track: [Main] }}>
      <ModuleLoader module={Local} />
      <ModuleLoader module={Main} />
    </AppScope>
  ),
  slow: <ModuleLoader module={Slow} fallback="pending" />,
  fetching: <ModuleLoader module={Fetching} />,
  broken: <ModuleLoader module={Broken} error="sorry" />,
};

/** A client passes `Wait` to put off the hydration of the extra part. */
export function Page({ extra = "none", Wait = ({ children }) => children }) {
  return (
    <main>
      {preloaded.map((ref, at) => (
        <ModuleLoader key={at} module={ref} fallback="wait" />
      ))}
      <Suspense>
        <Wait>{extras[extra]}</Wait>
      </Suspense>
    </main>
  );
}
