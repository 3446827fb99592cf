import { act, render } from "@testing-library/react";
import { expect } from "chai";
import { AppProvider, connectModules, createApp, keyed, Modulist } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { createShop, numbered, set } from "./shop.js";

const User = () =>
  Modulist({
    name: "account.user",
    model: Modulist.model({
      initialState: { address: { city: "Oslo" }, tags: { a: "first", b: "second" } },
      reducers: { failed: (state) => void (state.error = "offline") },
    }),
    selectors: (state) => ({ tag: (root, { id }) => state(root).tags[id] }),
  });
const Form = () =>
  Modulist({
    name: "form",
    reducers: (state = {}, { type, fields }) => (type === "filled" ? fields : state),
  });
const Empty = () => Modulist({ name: "empty" });

describe("connectModules, beyond selectors by name", () => {
  const guard = useDom();

  function mount(options, own = {}, app = createApp({ modules: [User, Form, Empty] })) {
    const renders = [];
    const Connected = connectModules(options)((props) => (renders.push(props), null));
    const page = (props) => <AppProvider app={app} children={<Connected {...props} />} />;
    const { rerender } = render(page(own));
    const dispatch = (action) => act(() => void app.store.dispatch(action));
    return { app, renders, dispatch, again: (props) => rerender(page(props)) };
  }

  it("runs only the selectors that read what changed, and lets them build objects", () => {
    const { A, B, C, runs, options } = createShop();
    const { app, renders } = mount({ props: ["sums.fresh", "sums.pair"] }, {}, createApp(options));
    runs.length = 0;
    act(() => set(app, C, 1));
    act(() => set(app, B, 1));
    expect(runs).to.eql(["pair"]);
    act(() => set(app, A, 1));
    expect(renders.map(({ fresh, pair }) => [fresh.n, ...pair].join(""))).to.eql(["000", "001", "111"]);
  });

  it("takes a function of the props, and keeps the bound actions while the paths are the same", () => {
    const Row = numbered("row");
    const app = createApp({ modules: [keyed(Row, "a"), keyed(Row, "b")] });
    const paths = ({ id }) => ({ props: [`row#${id}.n`], actions: { change: `row#${id}.setN` } });
    const { renders, again } = mount(paths, { id: "a" }, app);
    act(() => void renders[0].change(1));
    again({ id: "a", more: true });
    again({ id: "b" });
    act(() => void renders[3].change(2));
    expect(renders.map(({ id, n }) => id + n)).to.eql(["a0", "a1", "a1", "b0", "b2"]);
    expect(renders[2].change).to.equal(renders[0].change);
  });

  for (const [key, id] of [["src/a.ts"], ["50%"], ["src/a.ts", "src%2Fa.ts"]]) {
    it(`takes the key "${key}" in a path, written as "${id ?? key}"`, () => {
      const initialState = { n: 0, files: { "b/c": 5 } };
      const Row = () => Modulist({ name: "row", model: Modulist.model({ initialState }) });
      const app = createApp({ modules: [keyed(Row, key)] });
      const paths = ({ id }) => ({
        props: [`row#${id}.n`, `row#${id}.files.b/c`, { state: `row#${id}` }],
        actions: [`row#${id}.*`],
      });
      const { renders } = mount(paths, { id: id ?? key }, app);
      act(() => void renders[0].setN(1));
      expect(renders.at(-1)).to.deep.include({ n: 1, "b/c": 5, state: { ...initialState, n: 1 } });
    });
  }

  it("gives the props to a selector that takes a second parameter", () => {
    const { renders, again } = mount({ props: ["account.user.tag"] }, { id: "a" });
    again({ id: "b" });
    expect(renders.map(({ tag }) => tag)).to.eql(["first", "second"]);
  });

  it("reaches selectors and creators in nested groups", () => {
    const Grouped = () =>
      Modulist({
        name: "todos",
        actions: Modulist.actions(["PICK"], ({ PICK }) => ({
          filter: { pick: (to) => ({ type: PICK, to }) },
        })),
        reducers: (state = "all", { to }) => to ?? state,
        selectors: (state) => ({ filter: { current: state, is: (root, other) => state(root) === other } }),
      });
    const app = createApp({ modules: [Grouped] });
    const { renders } = mount({ props: ["todos.filter.*"], actions: ["todos.filter.pick"] }, {}, app);
    act(() => void renders[0].pick("done"));
    expect(renders[1]).to.eql({ current: "done", pick: renders[0].pick });
  });

  it("gives a module's state for its bare name", () => {
    const { app, renders, dispatch } = mount({ props: ["account.user", { fields: "form" }] });
    dispatch({ type: "filled", fields: { a: 1 } });
    expect(renders[1]).to.eql({ user: app.store.getState().account.user, fields: { a: 1 } });
  });

  it("prefers a selector to a module of the same path", () => {
    const Account = () => Modulist({ name: "account", selectors: () => ({ user: () => "selected" }) });
    const { renders } = mount({ props: ["account.user"] }, {}, createApp({ modules: [Account, User] }));
    expect(renders).to.eql([{ user: "selected" }]);
  });

  it("reads a path that names no selector from the state, also before it is there", () => {
    const { renders, dispatch } = mount({ props: ["account.user.address.city", "form.lines.length"] });
    dispatch({ type: "filled", fields: { lines: ["a"] } });
    dispatch({ type: "filled", fields: { lines: ["b"] } });
    expect(renders).to.eql([
      { city: "Oslo", length: undefined },
      { city: "Oslo", length: 1 },
    ]);
  });

  it("warns of a key that the initial state lacks, and gives it once it is added", () => {
    guard.expectConsole('reads "error", which is neither a selector nor a key of the state');
    const { renders } = mount({ props: ["account.user.error"], actions: ["account.user.failed"] });
    act(() => void renders[0].failed());
    expect(renders.map(({ error }) => error)).to.eql([undefined, "offline"]);
  });

  it("gives nothing for a wildcard over a module with no actions, or with no state and no selectors", () => {
    expect(mount({ props: ["empty.*"], actions: ["empty.*", "form.*"] }).renders).to.eql([{}]);
  });

  it("refuses a slip of a selector's name, and paths that can never give anything", () => {
    guard.allowConsole(/./);
    const slips = ["adress", "addresss", "addrass", "adrdess"].map((slip) => `account.user.${slip}.city`);
    for (const path of [...slips, "empty", "empty.a", "form.*", "account.user.address.*"]) {
      expect(() => mount({ props: [path] }), path).to.throw("BAD_ARGUMENT");
    }
    expect(() => mount({ actions: ["form"] })).to.throw("BAD_ARGUMENT");
    expect(() => mount(() => ["form"])).to.throw("BAD_ARGUMENT");
  });
});
