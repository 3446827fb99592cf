import { nanoid } from "@reduxjs/toolkit";
import {
  inject,
  isolated,
  keyed,
  lazy,
  ModuleLoader,
  Modulist,
  param,
  useActions,
  useValues,
  type ModuleWith,
} from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { Workspace } from "../core/workspace.js";
import { Widget } from "./widget.js";

export const Plugin = isolated(lazy("plugin.activity", () => import("../plugin/activity.js")));

const createModel = (ws: string) =>
  Modulist.model({
    initialState: { ids: ["first"] },
    reducers: {
      add: {
        prepare: () => ({ payload: nanoid(8) }),
        reducer: ({ ids }, { payload }: { payload: string; type: string }) => void ids.push(payload),
      },
    },
    effects: {
      remove(id: string, { app, state }) {
        // Unloading would keep the widget's entry for the next visit. A reset removes it.
        app?.reset(keyed(Widget, { ws, id }));
        return { ids: state.ids.filter((each) => each !== id) };
      },
    },
  });

function DashboardView({ Module }: { Module: ModuleWith<ReturnType<typeof createModel>> }) {
  const { ids } = useValues(Module);
  const { add, remove } = useActions(Module);
  return (
    <>
      <header>
        <h1>Dashboard</h1>
        <button className="primary" onClick={() => add()}>
          Add a widget
        </button>
      </header>
      <div className="cards">
        {ids.map((id) => (
          <section key={id} className="card widget" aria-label="Widget">
            <ModuleLoader module={keyed(Widget, { id })} />
            <button className="close" aria-label="Remove the widget" onClick={() => void remove(id)}>
              ×
            </button>
          </section>
        ))}
        <section className="card" aria-label="Plug-in">
          <ModuleLoader
            module={Plugin}
            error={({ retry }) => (
              <>
                <p role="alert">The activity plug-in has failed. Everything else still works.</p>
                <button onClick={retry}>Bring it back</button>
              </>
            )}
          />
        </section>
      </div>
    </>
  );
}

export default inject([param("ws"), Workspace], (ws) =>
  Modulist({ name: "board.dashboard", model: createModel(ws), persist: {}, views: DashboardView }, [persist]),
);
