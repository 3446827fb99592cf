import { renderToString } from "react-dom/server";
import { AppProvider, createApp, useValues } from "redux-modulist";
import { createShop, set } from "../shop.js";

const { A, Sums, options } = createShop();
const app = createApp(options);
await app.start();
set(app, A, 4);

const uses = {
  read: (values) => values.sum,
  call: (values) => values.plus(3),
  nested: (values) => ({ ...values.a }),
  missing: (values) => typeof values.nothing,
  keys: (values) => Object.keys(values),
  has: (values) => ["sum" in values, "nothing" in values],
  own: (values) => Object.hasOwn(values, "sum"),
  frozen: (values) => [Object.isFrozen(Object.freeze(values)), values.sum, values.a.n],
  json: (values) => JSON.stringify(values.a),
  text: (values) => String(values),
};

/** Each use is the first of its values object. */
function fromHook(use) {
  let result;
  function Use() {
    result = use(useValues(app.get(Sums)));
    return null;
  }
  renderToString(<AppProvider app={app} children={<Use />} />);
  return result;
}

const all = (resultOf) =>
  Object.fromEntries(Object.entries(uses).map(([name, use]) => [name, resultOf(use)]));
console.log(JSON.stringify({ hook: all(fromHook), bound: all((use) => use(app.bind(Sums).values)) }));
await app.dispose();
