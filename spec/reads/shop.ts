import { createSelector } from "@reduxjs/toolkit";
import { inject, Modulist } from "redux-modulist";

export const numbered = (name) => () =>
  Modulist({ name, model: Modulist.model({ initialState: { n: 0, note: "" } }) });

/** A module whose selectors read three others and a plain reducer. `runs` gets a selector's name each time it runs. */
export function createShop(names = ["a", "b", "c"]) {
  const runs = [];
  const [A, B, C] = names.map(numbered);
  const logged = (name, select) => (root) => (runs.push(name), select(root));
  const Sums = inject([A, B, C], ({ selectors: a }, { selectors: b }, { selectors: c }) => {
    const pair = createSelector([a.n, b.n], (...both) => both);
    const plus = createSelector([c.n, (_root, more) => more], (n, more) => n + more);
    const own = {
      sum: (root) => a.n(root) + b.n(root) + c.n(root),
      pair,
      overPair: createSelector([pair, c.n], ([first], third) => first * third),
      fresh: (root) => ({ n: a.n(root) }),
      branch: (root) => (a.n(root) % 2 ? b.n(root) : c.n(root)),
      plain: (root) => root.clicks,
      keys: (root) => Object.keys(root).length,
      has: (root) => "late" in root,
      fromRoot: createSelector([(root) => root], (root) => b.n(root) + root.clicks),
      curried: (root) => (a.n(root), () => b.n(root)),
      kept: (root) => ({ first: a.n(root), root }),
      whole: (root) => (a.n(root), root),
      fragile(root) {
        if (a.n(root) === 1) throw new Error("one");
        return b.n(root);
      },
    };
    return Modulist({
      name: "sums",
      selectors: {
        module: () => ({
          ...Object.fromEntries(Object.entries(own).map(([name, select]) => [name, logged(name, select)])),
          pick: (root, at) => (runs.push(`pick ${at}`), [a, b, c][at].n(root)),
          plus,
        }),
        a,
      },
    });
  });
  const reducer = { clicks: (count = 0, { type }) => (type === "click" ? count + 1 : count) };
  return { A, B, C, Sums, runs, options: { modules: [Sums], reducer } };
}

export const set = (app, ref, n) => void app.store.dispatch(app.get(ref).actions.setN(n));
