import { expectTypeOf } from "expect-type";
import {
  inject,
  Modulist,
  token,
  type ActionsOf,
  type InstanceOf,
  type SelectorsOf,
  type StateOf,
} from "redux-modulist";
import { sagas } from "../shipped-kinds.js";
import { actions } from "./actions.js";
import { model, type TodosState } from "./model.js";
import { reducer } from "./reducer.js";
import { saga } from "./saga.js";
import { selectors } from "./selectors.js";
import { Annotated, Arrow, Classy, Connected, Declared, Input, Memo, Wrapped } from "./views.js";

export const Todos = inject([token<boolean>("Retain")], (retain) =>
  Modulist(
    {
      name: "todos",
      retain,
      model,
      selectors,
      sagas: saga,
      views: { module: Declared, Wrapped, Annotated, Memo, Input, Classy, Arrow, Connected },
    },
    [sagas],
  ),
);

declare const todos: InstanceOf<typeof Todos>;
expectTypeOf(todos.selectors.count({})).toEqualTypeOf<number>();
expectTypeOf(todos.actions).toEqualTypeOf<ActionsOf<typeof model>>();
expectTypeOf(todos.selectors).toEqualTypeOf<SelectorsOf<typeof model | typeof selectors>>();
<todos.view title="a" />;
<todos.views.Connected />;
// @ts-expect-error The title is required.
<todos.views.Wrapped />;

export const plain = Modulist({ name: "plain", actions, reducers: reducer, selectors });
expectTypeOf<StateOf<typeof plain>>().toEqualTypeOf<TodosState>();

// @ts-expect-error The reducer needs the actions.
Modulist({ name: "a", reducers: reducer });
// @ts-expect-error The selectors are for another state.
Modulist({ name: "a", model: Modulist.model({ initialState: 0 }), selectors });
// @ts-expect-error The saga needs the selectors.
Modulist({ name: "a", model, sagas: saga }, [sagas]);
