import { useEffect } from "react";
import { MemoryRouter, useLocation, useNavigate } from "react-router";
import { lazy, Modulist } from "redux-modulist";
import { ModuleRoutes, routes } from "redux-modulist/router";
import { gate } from "../react/parts.js";
import { useStage } from "../react/stage.js";

/** A factory of a module that only lists routes. */
export const listing =
  (name, list, config = {}) =>
  () =>
    Modulist({ name, routes: list, ...config }, [routes]);

export const home = { path: "/", element: "home" };

export const sorry = ({ error, status, retry }) => (
  <button onClick={retry}>{`${status} ${error.code ?? error.message}`}</button>
);

/** A lazy reference whose import ends when the spec opens it. */
export function slow(id, factory) {
  const { promise, open } = gate();
  return { ref: lazy(id, () => promise.then(() => factory)), open };
}

/** An `enter` whose calls the spec can read and end. */
export function entering() {
  const calls = [];
  const enter = (params) => new Promise((resolve, reject) => calls.push({ ...params, resolve, reject }));
  return { calls, enter };
}

/** Call inside a `describe`: a stage whose `open` shows an app's routes in a real router. */
export function useRouterStage(mode) {
  const stage = useStage(mode);
  const router = { navigate: undefined, location: undefined };

  beforeEach(() => void (router.location = undefined));

  function Probe() {
    const shown = { navigate: useNavigate(), location: useLocation() };
    useEffect(() => void Object.assign(router, shown));
    return null;
  }

  const at = (path, children = <ModuleRoutes fallback="loading" error={sorry} />) => (
    <MemoryRouter initialEntries={[path]}>
      <Probe />
      {children}
    </MemoryRouter>
  );

  async function open(path, modules, children?) {
    const app = await stage.start({ modules });
    await stage.mount(app, at(path, children));
    await stage.until(() => router.location);
    return app;
  }

  /** Navigates, and waits until React has shown the new location. */
  async function go(to) {
    const from = router.location;
    await stage.step(() => router.navigate(to));
    await stage.until(() => router.location !== from);
  }

  return { ...stage, router, at, open, go };
}
