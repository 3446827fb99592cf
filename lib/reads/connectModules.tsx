"use client";
import { forwardRef, memo, useMemo, useSyncExternalStore } from "react";
import type {
  ComponentPropsWithRef,
  ComponentType,
  JSXElementConstructor,
  NamedExoticComponent,
} from "react";
import { shallowEqual, useSelector } from "react-redux";
import { describe, fail, unknownKey } from "../errors.js";
import { useApp } from "../react/context.js";
import type { App } from "../types/index.js";
import { parsePaths, type Paths, type Wiring } from "./paths.js";
import { follow } from "./wiring.js";

type LastPart<Path> = Path extends `${string}.${infer Rest}` ? LastPart<Rest> : Path;
type NameOf<Item> = Item extends string ? LastPart<Item> : keyof Item;
type NamesOf<Given> = Given extends readonly (infer Item)[] ? NameOf<Item> : keyof Given;

/** The props that are left to the parent. What a wildcard gives is not known, so with one all are optional. */
export type ConnectedProps<Props, Given> =
  string extends NamesOf<Given>
    ? Partial<Props>
    : "*" extends NamesOf<Given>
      ? Partial<Omit<Props, NamesOf<Given> & PropertyKey>>
      : Omit<Props, NamesOf<Given> & PropertyKey>;

/** Gives a component selected values and bound actions by path, such as `"user.name"` or `"todos.*"`. */
export function connectModules<const Props extends Paths = [], const Actions extends Paths = []>(options: {
  props?: Props;
  actions?: Actions;
}): <Component extends JSXElementConstructor<never>>(
  Component: Component,
) => NamedExoticComponent<
  ConnectedProps<
    Component extends ComponentType<infer Own> ? ComponentPropsWithRef<Component> & Own : never,
    Props | Actions
  >
>;
export function connectModules(options: { props?: Paths; actions?: Paths }): unknown {
  if (typeof options !== "object" || !options) {
    fail("BAD_ARGUMENT", `connectModules takes { props, actions }, got ${describe(options)}.`);
  }
  const { props = [], actions = [], ...rest } = options;
  for (const key in rest) fail("BAD_ARGUMENT", `connectModules: ${unknownKey(key, ["props", "actions"])}`);
  const wanted = { selectors: parsePaths(props, "props"), actions: parsePaths(actions, "actions") };
  const known = new WeakMap<App, Wiring>();

  return (Component: ComponentType<Record<string, unknown>>) => {
    if (!Component)
      fail("BAD_ARGUMENT", `connectModules(...) takes a component, got ${describe(Component)}.`);
    const Pure = memo(Component);
    const Connected = forwardRef<unknown, object>(function Connected(own, ref) {
      const app = useApp();
      const read = (): Wiring => follow(app, wanted, known);
      const wiring = useSyncExternalStore(app.onGraphChange, read, read);
      const [select, bound] = useMemo(() => {
        const { dispatch } = app.store;
        const dispatchers = wiring.actions.map(
          ([prop, create]) => [prop, (...args: unknown[]) => dispatch(create(...args) as never)] as const,
        );
        const selectAll = (root: unknown): object =>
          Object.fromEntries(wiring.selectors.map(([prop, selector]) => [prop, selector(root)]));
        return [selectAll, Object.fromEntries(dispatchers)];
      }, [app, wiring]);
      return <Pure {...own} {...useSelector(select, shallowEqual)} {...bound} {...(ref && { ref })} />;
    });
    Connected.displayName = `connectModules(${Component.displayName ?? Component.name})`;
    return Connected;
  };
}
