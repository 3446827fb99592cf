import { expectTypeOf } from "expect-type";
import {
  createApp,
  inject,
  keyed,
  lazy,
  Modulist,
  optional,
  own,
  param,
  type ParamsOf,
  type Ref,
} from "redux-modulist";

const Workspace = inject([param("ws")], (ws) =>
  Modulist({ name: "workspace", model: Modulist.model({ initialState: { ws } }) }),
);
const Board = inject([Workspace], (workspace) => ({ workspace }));
const Widget = inject([Board, param("id")], (board, id) => ({ board, id }));
const LazyWidget = lazy("widget", () => Promise.resolve(Widget));
const Demo = inject([keyed(Workspace, { ws: "demo" })], (workspace) => workspace.key);
const Plain = () => Modulist({ name: "plain" });

expectTypeOf<ParamsOf<typeof Board>>().toEqualTypeOf<"ws">();
expectTypeOf<ParamsOf<typeof Widget>>().toEqualTypeOf<"ws" | "id">();
expectTypeOf<ParamsOf<typeof LazyWidget>>().toEqualTypeOf<"ws" | "id">();
expectTypeOf<ParamsOf<typeof Demo>>().toEqualTypeOf<never>();

export const Owner = inject([own(Board), optional(Widget)], (board, widget) => ({ board, widget }));
expectTypeOf<ParamsOf<typeof Owner>>().toEqualTypeOf<"ws" | "id">();

const app = createApp();
const { module } = await app.load(keyed(Widget, { ws: "acme", id: "w1", other: "ignored" }));
expectTypeOf(module.id).toEqualTypeOf<string>();
const { modules } = await app.load([keyed(LazyWidget, { ws: "a", id: "b" }), Plain, "name"]);
expectTypeOf(modules[1].name).toEqualTypeOf<"plain">();
void app.load(keyed(keyed(Widget, { ws: "acme" }), { id: "w1" }));
void app.load(keyed(Workspace, "acme"));
void app.load(Demo);

// @ts-expect-error -- no values
void app.load(Board);
// @ts-expect-error -- no id
void app.load(keyed(Widget, { ws: "acme" }));
// @ts-expect-error -- no id, behind a lazy reference
void app.load(keyed(LazyWidget, { ws: "acme" }));
// @ts-expect-error -- no ws, in a list
void app.load([Plain, Board]);
// @ts-expect-error -- a value is a string
keyed(Widget, { ws: 1 });

// Generic callers and explicit type arguments compile.
export const loadOne = <T>(ref: Ref<T>) => app.load(ref);
export const loadAny = <R extends Ref>(ref: R) => app.load([ref]);
export const loadAll = <Refs extends readonly Ref[]>(refs: Refs) => app.load(refs);
void app.load<{ name: string }>("plain");
void app.load<[typeof Plain]>([Plain]);
