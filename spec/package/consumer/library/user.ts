// Sees the library only through the declarations that it emitted.
import { Adder, Todos, app } from "./out/modules.js";

export const items: string[] = app.get(Todos).selectors.items(app.store.getState());

// @ts-expect-error: the state's type survived, and did not become `any`
export const count: number = app.get(Todos).selectors.items(app.store.getState());

// @ts-expect-error: so did the payload's
app.get(Adder).actions.add(1);
