// A user's module graph in plain JavaScript. It is handed the packages, however they were loaded.
module.exports = async function runGraph(
  { Modulist, createApp, inject, token, provideValue },
  { createAction },
) {
  const Prefix = token("Prefix");

  function AdderFactory() {
    return Modulist({
      name: "adder",
      actions: { module: Modulist.actions(["ADD"], (types) => ({ add: createAction(types.ADD) })) },
    });
  }

  const Todos = inject([AdderFactory, Prefix], (adder, prefix) =>
    Modulist({
      name: "shop.todos",
      model: Modulist.model({
        initialState: { items: [], filter: "all" },
        extraReducers: (on) =>
          on.addCase(adder.actions.add, (state, { payload }) => {
            state.items.push(prefix + payload);
          }),
      }),
    }),
  );

  const app = createApp({ modules: [Todos], bindings: [provideValue(Prefix, "buy ")] });
  await app.start();
  const actions = [app.get(AdderFactory).actions.add("milk"), app.get(Todos).actions.setFilter("done")];
  for (const action of actions) app.store.dispatch(action);
  const state = app.store.getState();
  const items = app.get(Todos).selectors.items(state);
  await app.dispose();

  function failure(options) {
    try {
      createApp(options);
    } catch ({ name, code, message }) {
      return { name, code, message };
    }
  }

  return JSON.stringify({
    state,
    items,
    types: actions.map(({ type }) => type),
    errors: {
      misspelt: failure({ modules: [() => Modulist({ name: "shop.cart", reducer: (state = 0) => state })] }),
      duplicate: failure({ modules: [AdderFactory, () => Modulist({ name: "adder" })] }),
      missing: failure({ modules: [Todos] }),
    },
  });
};
