"use client";
import {
  forwardRef,
  memo,
  useMemo,
  useSyncExternalStore,
  type ComponentPropsWithRef,
  type ComponentType,
  type JSXElementConstructor,
  type NamedExoticComponent,
} from "react";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { useApp, useRedux } from "../context.js";
import { readIn, useReads } from "../reads/useReads.js";
import { parseOptions, type Paths, type Wanted } from "./paths.js";
import { createWiring, type Wiring } from "./wiring.js";

type LastPart<Path> = Path extends `${string}.${infer Rest}` ? LastPart<Rest> : Path;
type NameOf<Item> = Item extends string ? LastPart<Item> : keyof Item;
type NamesOf<Given> = Given extends readonly (infer Item)[] ? NameOf<Item> : keyof Given;
type PropsOf<Component> =
  Component extends ComponentType<infer Own> ? ComponentPropsWithRef<Component> & Own : never;

/** The props that are left to the parent. What a wildcard gives is not known, so with one all are optional. */
export type ConnectedProps<Props, Given> =
  string extends NamesOf<Given>
    ? Partial<Props>
    : "*" extends NamesOf<Given>
      ? Partial<Omit<Props, NamesOf<Given> & PropertyKey>>
      : Omit<Props, NamesOf<Given> & PropertyKey>;

/** Gives a component values and bound actions by path. The paths are a function of the props that it is given. */
export function connectModules<
  Own extends object,
  const Props extends Paths = [],
  const Actions extends Paths = [],
>(
  options: (own: Own) => { props?: Props; actions?: Actions },
): <Component extends JSXElementConstructor<never>>(
  Component: Component,
) => NamedExoticComponent<ConnectedProps<PropsOf<Component>, Props | Actions> & Own>;
/** Gives a component values and bound actions by path, such as `"user.name"` or `"todos.*"`. */
export function connectModules<const Props extends Paths = [], const Actions extends Paths = []>(options: {
  props?: Props;
  actions?: Actions;
}): <Component extends JSXElementConstructor<never>>(
  Component: Component,
) => NamedExoticComponent<ConnectedProps<PropsOf<Component>, Props | Actions>>;
export function connectModules(options: object): unknown {
  const fixed = typeof options === "function" ? undefined : createWiring(parseOptions(options));

  function useWiring(own: object): Wiring {
    const app = useApp();
    const { peek } = useRedux("connectModules");
    // As text, equal paths are one dependency, and so the bound actions stay the same functions.
    const paths = fixed ? "" : JSON.stringify(parseOptions((options as (own: object) => unknown)(own)));
    const wiringIn = useMemo(() => fixed ?? createWiring(JSON.parse(paths) as Wanted), [paths]);
    const current = (): Wiring => wiringIn(app, peek);
    return useSyncExternalStore(app.onGraphChange, current, current);
  }

  return (Component: ComponentType<Record<string, unknown>>) => {
    if (!Component) {
      fail("BAD_ARGUMENT", DEV && `connectModules(...) takes a component, got ${describe(Component)}.`);
    }
    const Pure = memo(Component);
    const Connected = forwardRef<unknown, object>(function Connected(own, ref) {
      const { selectors, dispatchers } = useWiring(own);
      const render = useReads("connectModules");
      const values = selectors.map(
        ([prop, { call, takesArguments }]) =>
          [prop, readIn(render, call, takesArguments ? [own] : undefined)] as const,
      );
      return <Pure {...own} {...Object.fromEntries(values)} {...dispatchers} {...(ref && { ref })} />;
    });
    const displayName = `connectModules(${Component.displayName ?? Component.name})`;
    return Object.assign(memo(Connected), { displayName });
  };
}
