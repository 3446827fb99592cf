// Specs of what only a development build does: warnings, and checks of the shape of code, which fail on a first run.
// A check of data belongs in every build, and so never in this list.
export const DEVELOPMENT_ONLY = {
  "app/bridge.spec.ts": ["is what a warning asks for, once, when a child's module misses a parent's action"],
  "app/hotSwapInTests.spec.ts": ["still refuses wrong arguments"],
  "app/kinds.spec.ts": [
    "may not give a hook parameter that another kind gives",
    "may not hide a hook parameter of the app",
  ],
  "app/lifecycle.spec.ts": ["refuses a misspelt hook"],
  "app/options.spec.ts": [
    'are refused with "The options must be an object"',
    'are refused with "Did you mean "modules"?"',
    'are refused with "modules must be an array"',
    'are refused with "onError must be a function"',
    'are refused with "an inversify container"',
    'are refused with "a plain object"',
    'are refused with "reducer.user must be a function"',
  ],
  "app/warnings.spec.tsx": [
    "says to start an app that is on screen, unless it starts late or has nothing to start",
    "is an error that says to use keyed, when useModule is given a factory that needs a key",
    "names the module and the action, once",
  ],
  "container/classes.spec.ts": [
    "follows an edit of its file with hot: true, also in a child app",
    "cannot be given to inject(), which would have no say in its parameters",
    "for @named and @tagged",
    "for an id that is undefined, as in a circle of imports",
    "for a parameter with no @inject",
  ],
  "container/limits.spec.ts": [
    "may lack a binding at each of 10,000 levels, which are all named, with the first 20 paths",
  ],
  "container/mistakes.spec.ts": [
    "names a factory that is async",
    "names a factory that is async and rejects",
    "recognises an instance where a factory belongs",
  ],
  "container/references.spec.ts": ["refuse inject with no array", "refuse a binding that is none"],
  "features/actions.spec.ts": [
    "refuses bare creators",
    "refuses a whole module as an entry",
    "refuses a name that is no string",
    "refuses a function that returns nothing",
    "refuses a creator that is no function",
    "refuses a creator called types",
  ],
  "features/assets.spec.tsx": ["names the key when a slot matches what is not a component"],
  "features/members.spec.ts": [
    "refuses names that give one creator, or the name of the types",
    "are refused, with the path, if one is no function",
  ],
  "features/model.spec.ts": [
    "refuses no initial state",
    "refuses a misspelt option",
    "refuses a case reducer that is no function",
    "refuses an effect that is no function",
    "refuses one name for a reducer and an effect",
    "refuses a reducer called types",
    "refuses an effect called types",
    "refuses dependency entries",
  ],
  "features/overlap.spec.ts": ["is named in one warning if it loses a result"],
  "features/reducers.spec.ts": ["refuse case reducers", "refuse a handled creator with no type"],
  "features/selectors.spec.ts": [
    "refuse bare selectors",
    "refuse a single selector",
    "refuse a selector that is no function",
  ],
  "features/slices.spec.ts": [
    "says what takes the place of name and reducerPath",
    "refuses a selector that is no function, and reducers that give no object",
    "is refused unless the state is a plain object and the option a boolean",
    "of the keys that a case reducer's result leaves out, once for all its instances",
  ],
  "features/views.spec.tsx": [
    "refuses what is not a component, and a wrapped component with no module above it",
  ],
  "module/config.spec.ts": [
    "refuses views of the wrong shape: not a component",
    'refuses views of the wrong shape: "row" is not a component',
    "refuses lifecycle of the wrong shape: (Module) => ({ willStart",
    'refuses lifecycle of the wrong shape: Did you mean "didStart"?',
    'refuses lifecycle of the wrong shape: "init" is not a function',
    "refuses lifecycle of the wrong shape: no dependency entries",
  ],
  "module/kinds.spec.ts": ["is refused if it is not in a list, has no name, or takes a reserved one"],
  "store/toolkit.spec.ts": [
    "is told if its middleware callback returns no array",
    "skip a group of frozen states, and still catch a mutation beside one",
  ],
};
