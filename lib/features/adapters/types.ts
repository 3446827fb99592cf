import type { Action, UnknownAction } from "redux";
import type { Factory, Module } from "../../types/index.js";
import type { AnyMiddleware } from "../middleware.js";

/** `Modulist`, as the adapters call it. They are given it, because it is put together above the kinds. */
export type MakeModule = ((config: object, kinds?: readonly object[]) => unknown) & {
  actions: (names: [], create: () => object) => unknown;
  reducer: (reduce: (state: never, action: never) => unknown, handles?: Handled) => unknown;
};

type Handled = readonly (string | { type: string })[];

/** The factory that an adapter returns. */
export type Adapted<
  Name extends string,
  State,
  Actions = unknown,
  Selectors = Record<never, never>,
> = Factory<
  Module<
    Name,
    State,
    Actions & { readonly types: Record<never, string> },
    Selectors,
    undefined,
    Record<never, never>
  >
>;

/** The part of a Redux Toolkit slice that `fromSlice` reads. */
export interface SliceLike {
  reducerPath: string;
  reducer: (state: never, action: UnknownAction) => unknown;
  actions: object;
  selectors: object;
}

/** A slice's selectors, for a root state of any type. */
export type SliceSelectors<Selectors> = {
  readonly [Key in keyof Selectors]: Selectors[Key] extends (
    state: never,
    ...args: infer Args
  ) => infer Result
    ? (root: unknown, ...args: Args) => Result
    : never;
};

/** The part of an RTK Query API that `fromApi` reads. */
export interface ApiLike {
  reducerPath: string;
  reducer: (state: never, action: UnknownAction) => unknown;
  middleware: AnyMiddleware;
  util: { resetApiState: () => Action };
}

export type FromSlice = <Slice extends SliceLike, Name extends string = Slice["reducerPath"]>(
  slice: Slice,
  name?: Name,
) => Adapted<
  NoInfer<Name>,
  ReturnType<Slice["reducer"]>,
  Slice["actions"],
  SliceSelectors<Slice["selectors"]>
>;

export type FromReducer = <Name extends string, State>(
  name: Name,
  reducer: (state: never, action: never) => State,
  handles?: Handled,
) => Adapted<Name, State>;

export type FromApi = <Api extends ApiLike>(
  api: Api,
) => Adapted<Api["reducerPath"], ReturnType<Api["reducer"]>>;
