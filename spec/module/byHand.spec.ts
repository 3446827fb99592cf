import { combineReducers, configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { legacy_createStore } from "redux";
import { createApp, inject, Modulist, stateOf } from "redux-modulist";
import { counter, refusal } from "./support.js";

const Adder = () => counter("handAdder");
const Todos = inject([Adder], (adder) =>
  counter("handTodos", {
    actions: { adder: adder.actions },
    reducers: { adder: adder.reducer },
    selectors: { adder: adder.selectors },
  }),
);

describe("wiring by hand", () => {
  it("numbers each instance", () => {
    const made = [counter("numbered"), counter("numbered")];
    expect(made.map(({ instance }) => instance)).to.deep.equal(["numbered_1", "numbered_2"]);
  });

  it("mounts a module and its dependency twice over, at any depth of a plain store", () => {
    const [left, right] = [Todos(Adder()), Todos(Adder())];
    const deep = combineReducers({ none: () => null, er: combineReducers({ right: right.reducer }) });
    const { dispatch, getState } = legacy_createStore(combineReducers({ left: left.reducer, deep }));
    dispatch(left.actions.add(1));
    dispatch(right.actions.adder.add(2));
    const counts = ({ selectors }) => [selectors.count(getState()), selectors.adder.count(getState())];
    expect([counts(left), counts(right)]).to.deep.equal([
      [1, 0],
      [0, 2],
    ]);
  });

  it("serves as the root reducer, and keeps the state's identity for other actions", () => {
    const todos = Todos(Adder());
    const store = configureStore({ reducer: todos.reducer });
    const before = store.getState();
    store.dispatch({ type: "other" });
    expect(store.getState()).to.equal(before);
    expect(stateOf(todos, before)).to.deep.equal({ count: 0 });
  });

  it("mounts the dependencies of a module that has no state of its own", () => {
    const adder = Adder();
    const page = Modulist({ name: "page", reducers: { adder: adder.reducer } });
    const store = configureStore({ reducer: { page: page.reducer } });
    store.dispatch(adder.actions.add(3));
    expect(adder.selectors.count(store.getState())).to.equal(3);
  });

  it("searches for its state once, and again only when that has moved", () => {
    const adder = Adder();
    const state = adder.reducer(undefined, adder.actions.add(4));
    let reads = 0;
    const root = {
      get other() {
        return reads++;
      },
      here: state,
    };
    for (let round = 0; round < 5; round++) expect(adder.selectors.count(root)).to.equal(4);
    expect(reads).to.equal(1);
    expect(adder.selectors.count({ moved: { here: state } })).to.equal(4);
  });

  it("says so when its reducer is not mounted, even in a state with a loop or a look-alike key", () => {
    const adder = Adder();
    const root = { [adder.instance]: { count: 9 } };
    root.loop = root;
    refusal(() => adder.selectors.count(root), { code: "STATE_NOT_FOUND", module: adder.instance }, "Mount");
    refusal(() => adder.selectors.count(), { code: "STATE_NOT_FOUND" }, "undefined");
  });

  it("inside a factory, installs what was wired, keyed by the owner", () => {
    const Page = () => {
      const [left, right] = [Adder(), Adder()];
      counter("off", { enabled: false });
      return Modulist({ name: "page", actions: { left: left.actions, right: right.actions } });
    };
    const app = createApp({ modules: [Page] });
    app.bind(Page).actions.right.add(5);
    expect(app.store.getState()).to.deep.equal({
      "handAdder#": { page: { count: 0 }, "page~2": { count: 5 } },
    });
  });
});
