import { createSelector } from "@reduxjs/toolkit";
import { render } from "@testing-library/react";
import { expectTypeOf } from "expect-type";
import { keyed, token } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, Todos } from "./todos.js";

const t = await testModule(Todos, {
  fakes: [
    [
      Api,
      { limits: { items: 1 }, save: async (items) => void expectTypeOf(items).toEqualTypeOf<string[]>() },
    ],
    [token<number>("Port"), 80],
    [Todos, { selectors: { items: () => ["tea"] } }],
  ],
});
expectTypeOf(t.state).toEqualTypeOf<{ items: string[] }>();
expectTypeOf(t.values.items).toEqualTypeOf<string[]>();
expectTypeOf((await t.waitForAction(t.module.actions.added)).payload).toEqualTypeOf<string>();
expectTypeOf(await t.waitForState(({ items }) => items.length)).toEqualTypeOf<{ items: string[] }>();
expectTypeOf((await testModule(keyed(Todos, "a"))).values.items).toEqualTypeOf<string[]>();
await t.waitForAction((action) => action.type === "todos/added");
await t.waitForAction(t.module.actions.fetchAll.fulfilled);
render(<t.view />, { wrapper: t.wrapper });

// A plain function stands in for a memoised selector, and for a generic method.
const total = createSelector([(root: { prices: number[] }) => root.prices], (prices) => prices.length);
const Cart = () => ({ selectors: { total } });
const Http = token<{ get<Body>(url: string): Promise<Body> }>("Http");
await testModule(Todos, {
  fakes: [
    [Cart, { selectors: { total: () => 3 } }],
    [Http, { get: async () => ["tea"] }],
  ],
});
// @ts-expect-error -- The selector gives a number.
await testModule(Todos, { fakes: [[Cart, { selectors: { total: () => "3" } }]] });

// @ts-expect-error -- The payload is a string.
t.actions.added(1);
// @ts-expect-error -- A faked member keeps its type.
await testModule(Todos, { fakes: [[Api, { list: async () => [1] }]] });
// @ts-expect-error -- The service has no such member.
await testModule(Todos, { fakes: [[Api, { lsit: async () => [] }]] });
// @ts-expect-error -- A service is not a module.
await testModule(() => ({ list: [] }));
