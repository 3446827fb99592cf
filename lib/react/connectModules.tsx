"use client";
import { forwardRef, memo, useMemo, useSyncExternalStore } from "react";
import type {
  ComponentPropsWithRef,
  ComponentType,
  JSXElementConstructor,
  NamedExoticComponent,
} from "react";
import { shallowEqual, useSelector } from "react-redux";
import type { Core } from "../app/core.js";
import { describe, fail, unknownKey } from "../errors.js";
import type { BoundModule } from "../types/index.js";
import { parsePaths, wire, type Paths, type Wanted, type Wiring } from "./connectModulesPaths.js";
import { useCore } from "./context.js";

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

/** A child app sees its parent's modules too. */
const find = ({ installer, parent }: Core, instance: string): BoundModule | undefined =>
  installer.modules.get(instance)?.facts?.module ?? (parent && find(parent, instance));

/** Follows hot swaps. A module that has left stays wired, since its components may be about to unmount. */
function follow(
  core: Core,
  wanted: Record<"selectors" | "actions", Wanted[]>,
  known: WeakMap<Core, Wiring>,
): Wiring {
  const wiring = known.get(core);
  const isSwapped = (module: BoundModule): boolean => (find(core, module.instance) ?? module) !== module;
  if (wiring && !wiring.modules.some(isSwapped)) return wiring;

  const loaded = new Map(wiring?.modules.map((module) => [module.instance, module]));
  for (let at: Core | undefined = core; at; at = at.parent) {
    for (const instance of at.installer.modules.keys())
      loaded.set(instance, find(core, instance) as BoundModule);
  }
  const next = wire(wanted, loaded);
  known.set(core, next);
  return next;
}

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
  const known = new WeakMap<Core, Wiring>();

  return (Component: ComponentType<Record<string, unknown>>) => {
    if (!Component)
      fail("BAD_ARGUMENT", `connectModules(...) takes a component, got ${describe(Component)}.`);
    const Pure = memo(Component);
    const Connected = forwardRef<unknown, object>(function Connected(own, ref) {
      const core = useCore("connectModules");
      const read = (): Wiring => follow(core, wanted, known);
      const wiring = useSyncExternalStore(core.app.onGraphChange, read, read);
      const [select, bound] = useMemo(() => {
        const { dispatch } = core.app.store;
        const dispatchers = wiring.actions.map(
          ([prop, create]) => [prop, (...args: unknown[]) => dispatch(create(...args) as never)] as const,
        );
        const selectAll = (root: unknown): object =>
          Object.fromEntries(wiring.selectors.map(([prop, selector]) => [prop, selector(root)]));
        return [selectAll, Object.fromEntries(dispatchers)];
      }, [core, wiring]);
      return <Pure {...own} {...useSelector(select, shallowEqual)} {...bound} {...(ref && { ref })} />;
    });
    Connected.displayName = `connectModules(${Component.displayName ?? Component.name})`;
    return Connected;
  };
}
