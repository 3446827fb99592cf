const CHAIN_LENGTH = 50;
/** Each module takes one of so many params, and inherits those of its chain. */
const PARAMS = 5;

/** The source of one module, which depends on the one before it unless it starts a chain. */
function moduleSource(index) {
  const chained = index % CHAIN_LENGTH !== 0;
  const ifChained = (text) => (chained ? text : "");
  return `import { createAction, type PayloadAction } from "@reduxjs/toolkit";
import { inject, Modulist, param } from "redux-modulist";
import { Api } from "./api.js";
${ifChained(`import { Module${index - 1} } from "./module${index - 1}.js";`)}

export const Module${index} = inject([Api, param("p${index % PARAMS}")${ifChained(`, Module${index - 1}`)}], (api, _value${ifChained(", previous")}) =>
  Modulist(
    {
      name: "module${index}",
      model: Modulist.model({
        initialState: { count${index}: 0, items: [] as string[] },
        reducers: {
          added(state, action: PayloadAction<string>) { state.items.push(action.payload); },
        },
        ${ifChained(`extraReducers: (on) => on.addCase(previous.actions.added, (state) => { state.count${index} += 1; }),`)}
        effects: { load: async (page: number, { state }) => ({ items: [...state.items, ...(await api.list(page))] }) },
      }),
      actions: {
        module: Modulist.actions(["PING"], (types) => ({ ping: createAction<number>(types.PING) })),
        ${ifChained("previous: previous.actions,")}
      },
      selectors: {
        module: (moduleState) => ({ size: (root) => moduleState(root).items.length }),
        ${ifChained("previous: previous.selectors,")}
      },
      config: (module) => ({ label: module.instance }),
      views: {
        module: ({ Module }) => Module.config.label.repeat(Module.selectors.size({})),
        ${ifChained("previous: previous.view,")}
      },
    },
    [{ feature: "config" }],
  ),
);
`;
}

/** Lines that compile only if the module's types are exact, all the way down its chain. */
function probeSource(index) {
  const depth = index % CHAIN_LENGTH;
  const down = ".previous".repeat(depth);
  return `import { Module${index} } from "./module${index}.js";
declare const m${index}: ReturnType<typeof Module${index}>;
exactly<number>()(m${index}.selectors${down}.count${index - depth}({}), true);
exactly<string>()(m${index}.actions${down}.added("a").payload, true);
exactly<string[]>()(m${index}.actions.load.fulfilled({ items: [] }).payload.items, true);
exactly<string>()(m${index}.config.label, true);
export const first${index}: ParamsOf<typeof Module${index}> = "p0";
`;
}

const API = `import { token } from "redux-modulist";
export const Api = token<{ list(page: number): Promise<string[]> }>("Api");
`;

const EXACTLY = `declare function exactly<Expected>(): <Actual extends Expected>(
  value: Actual,
  isTyped: 0 extends 1 & Actual ? false : [Actual] extends [never] ? false : true,
) => void;
`;

/** The files of a project of `count` modules, by name. */
export function generateProject(count) {
  const indexes = Array.from({ length: count }, (_, index) => index);
  return {
    "api.ts": API,
    ...Object.fromEntries(indexes.map((index) => [`module${index}.ts`, moduleSource(index)])),
    "probes.ts":
      'import type { ParamsOf } from "redux-modulist";\n' + EXACTLY + indexes.map(probeSource).join(""),
  };
}
