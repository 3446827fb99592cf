import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { act, render } from "@testing-library/react";
import { expect } from "chai";
import fc from "fast-check";
import { Fragment, StrictMode } from "react";
import { useSelector } from "react-redux";
import { AppProvider, createApp, inject, Modulist, useValues, watchers } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { createShop, numbered, set } from "./shop.js";

const CALLS = [
  ...["sum", "pair", "overPair", "fresh", "branch", "plain", "keys", "has", "fromRoot"].map((name) => [name]),
  ...["curried", "kept", "whole", "fragile"].map((name) => [name]),
  ...[0, 1, 2].flatMap((argument) => [
    ["pick", argument],
    ["plus", argument],
  ]),
];

function textOf(read) {
  try {
    const value = read();
    return JSON.stringify(typeof value === "function" ? value() : value);
  } catch (error) {
    return error.message;
  }
}

const calls = fc.subarray(CALLS, { maxLength: 3 });
const move = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant("set"), fc.nat(2), fc.nat(3)) },
  fc.tuple(fc.constantFrom("note", "reset"), fc.nat(2)),
  fc.tuple(fc.constantFrom("click", "toggleLate")),
  fc.tuple(fc.constant("travel"), fc.nat(20)),
  { weight: 2, arbitrary: fc.tuple(fc.constant("read"), fc.nat(2), calls) },
);
const names = fc.constantFrom(["a", "b", "c"], ["g.a", "g.b", "h.deep.c"]);
const rounds = fc.array(fc.array(move, { minLength: 1, maxLength: 3 }), { maxLength: 15, size: "max" });

/** Without DevTools there is no time travel, but the store tells readers which paths an action has changed. */
async function play(moduleNames, hasDevTools, moreModules = () => []) {
  const shop = createShop(moduleNames);
  const refs = [shop.A, shop.B, shop.C];
  const Late = numbered("late");
  const app = createApp({
    ...shop.options,
    modules: [shop.Sums, ...moreModules(shop)],
    devTools: false,
    middleware: () => [],
    enhancers: (all) => all().concat(hasDevTools ? [instrument()] : []),
    onError: () => {},
  });
  await app.start();
  const { liftedStore } = app.store;
  const jumpTo = (place) =>
    liftedStore?.dispatch(ActionCreators.jumpToState(place(liftedStore.getState().computedStates.length)));
  let late;
  const moves = {
    set: (at, n) => set(app, refs[at], n),
    note: (at) => app.bind(refs[at]).actions.setNote(`${app.bind(refs[at]).values.note}.`),
    reset: (at) => app.reset(refs[at]),
    click: () => app.store.dispatch({ type: "click" }),
    toggleLate: () => (late = late ? late.release() : app.load(Late)),
    travel: (to) => jumpTo((length) => to % length),
  };
  function make([name, ...args]) {
    // An action would not change the state that is shown while that is an earlier one.
    jumpTo((length) => length - 1);
    moves[name]?.(...args)?.catch?.(() => {});
  }
  return { app, module: app.get(shop.Sums), make };
}

describe("tracked reads, whatever happens", () => {
  const guard = useDom();
  // One selector takes the whole root as its input, on purpose.
  beforeEach(() => guard.allowConsole(/returned its own inputs/));

  it("show what useSelector shows", async () => {
    const first = fc.array(calls, { minLength: 3, maxLength: 3 });
    const property = fc.asyncProperty(
      names,
      fc.boolean(),
      fc.boolean(),
      first,
      rounds,
      async (named, hasDevTools, strict, wanted, all) => {
        const { app, module, make } = await play(named, hasDevTools);
        function Tracked({ list }) {
          const values = useValues(module);
          return list
            .map(([name, ...args]) => textOf(() => (args.length ? values[name](...args) : values[name])))
            .join();
        }
        const Selected = ({ list }) =>
          useSelector((root) =>
            list.map(([name, ...args]) => textOf(() => module.selectors[name](root, ...args))).join(),
          );
        const Mode = strict ? StrictMode : Fragment;
        const lists = [...wanted];
        const page = () => (
          <Mode>
            <AppProvider app={app}>
              {[Tracked, Selected].map((Row, side) => (
                <p key={side}>{lists.map((list, at) => list.length > 0 && <Row key={at} list={list} />)}</p>
              ))}
            </AppProvider>
          </Mode>
        );
        const { container, rerender, unmount } = render(page());
        try {
          for (const round of all) {
            await act(async () => {
              for (const each of round) {
                if (each[0] !== "read") make(each);
                else ((lists[each[1]] = each[2]), rerender(page()));
              }
            });
            expect(container.firstChild.textContent).to.equal(container.lastChild.textContent);
          }
        } finally {
          unmount();
          await app.dispose();
        }
      },
    );
    await fc.assert(property, { seed: 4_711, numRuns: 300 });
  }).timeout(60_000);

  it("tell watchers of each change that a store subscriber sees", async () => {
    const property = fc.asyncProperty(names, fc.boolean(), rounds, async (named, hasDevTools, all) => {
      const [heard, expected] = [[], []];
      const textsOf = ({ selectors }) =>
        CALLS.map(
          ([name, ...args]) =>
            (root) =>
              textOf(() => selectors[name](root, ...args)),
        );
      const spyOn = ({ Sums }) => [
        inject([Sums], (sums) => {
          const pairs = textsOf(sums).map((select, at) => [
            at,
            [select, (...both) => heard.push([at, ...both])],
          ]);
          return Modulist({ name: "spy", watchers: () => Object.fromEntries(pairs) }, [watchers]);
        }),
      ];
      const { app, module, make } = await play(named, hasDevTools, spyOn);
      textsOf(module).forEach((select, at) => {
        let value = select(app.store.getState());
        app.store.subscribe(() => {
          const previous = value;
          value = select(app.store.getState());
          if (value !== previous) expected.push([at, value, previous]);
        });
      });
      for (const each of all.flat()) make(each);
      expect(heard).to.eql(expected);
      await app.dispose();
    });
    await fc.assert(property, { seed: 4_711, numRuns: 200 });
  }).timeout(60_000);
});
