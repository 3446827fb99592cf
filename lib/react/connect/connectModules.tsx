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
import type { AppForReact } from "../../app/forReact.js";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { infoIn } from "../../module/info.js";
import type { App, BoundModule } from "../../types/index.js";
import { useAppForReact, useRedux } from "../context.js";
import { readIn, useReads } from "../reads/useReads.js";
import {
  parseOptions,
  resolvePath,
  type LoadedModules,
  type Paths,
  type Target,
  type Wanted,
} from "./paths.js";

type LastPart<Path> = Path extends `${string}.${infer Rest}` ? LastPart<Rest> : Path;
type NameOf<Item> = Item extends string ? LastPart<Item> : keyof Item;
type NamesOf<Given> = Given extends readonly (infer Item)[] ? NameOf<Item> : keyof Given;
type PropsOf<Component> =
  Component extends ComponentType<infer Own> ? ComponentPropsWithRef<Component> & Own : never;

/** The props that are left to the parent. What a wildcard gives is not known, so a wildcard makes every prop optional. */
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
    const app = useAppForReact("connectModules");
    const { peek } = useRedux("connectModules");
    // As text, equal paths are one dependency, and so the bound actions stay the same functions.
    const paths = fixed ? "" : JSON.stringify(parseOptions((options as (own: object) => unknown)(own)));
    const wiringIn = useMemo(() => fixed ?? createWiring(JSON.parse(paths) as Wanted), [paths]);
    const current = (): Wiring => wiringIn(app, peek);
    return useSyncExternalStore(app.app.onGraphChange, current, current);
  }

  return (Component: ComponentType<Record<string, unknown>>) => {
    if (!Component) {
      fail("BAD_ARGUMENT", DEV && `connectModules(...) takes a component, got ${describe(Component)}.`);
    }
    const Pure = memo(Component);
    const Connected = forwardRef<unknown, object>(function Connected(own, ref) {
      const { selectors, dispatchers } = useWiring(own);
      const render = useReads("connectModules", undefined, displayName);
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

/** What some paths stand for in one app. */
interface Wiring {
  modules: BoundModule[];
  selectors: [prop: string, Target][];
  dispatchers: Record<string, unknown>;
}

function wire(app: App, wanted: Wanted, loaded: LoadedModules, root: unknown): Wiring {
  const modules = new Set<BoundModule>();
  const sources = new Map<string, string>();

  function claim(prop: string, source: string): void {
    const other = sources.get(prop) ?? source;
    if (other !== source) {
      fail("BAD_ARGUMENT", `connectModules: both ${other} and ${source} give the prop "${prop}".`, {
        fix: DEV && "Rename one, as { other: path }, and list paths in place of a wildcard that covers it.",
      });
    }
    sources.set(prop, source);
  }

  const resolve = (feature: keyof Wanted): [string, Target][] =>
    wanted[feature].flatMap(([path, renamed]) => {
      const [module, targets] = resolvePath(path, feature, loaded, root);
      modules.add(module);
      return targets.map((target): [string, Target] => {
        const named = path.endsWith(".*") ? target.path : path;
        const prop = renamed ?? named.slice(named.lastIndexOf(".") + 1);
        claim(prop, `"${target.path}" in ${feature}`);
        return [prop, target];
      });
    });

  const selectors = resolve("selectors");
  const dispatchers = resolve("actions").map(
    ([prop, { call }]) => [prop, (...args: unknown[]) => app.store.dispatch(call(...args) as never)] as const,
  );
  return { selectors, dispatchers: Object.fromEntries(dispatchers), modules: [...modules] };
}

/** A child app sees its parent's modules too. */
function findIn({ app, parent }: AppForReact, instance: string): BoundModule | undefined {
  // The name may also be the id of a lazy service, or of a lazy module that is named otherwise.
  const module = app.has(instance) ? infoIn(app.get(instance))?.module : undefined;
  return module?.instance === instance ? module : parent && findIn(parent, instance);
}

const namesIn = ({ app, parent }: AppForReact): string[] => [
  ...app
    .graph()
    .instances.flatMap(({ label, type, status }) =>
      type === "module" && status !== "disabled" ? label : [],
    ),
  ...(parent ? namesIn(parent) : []),
];

/**
 * Returns a function that gives the current wiring in an app, and wires again after a hot swap.
 * A module that has left stays wired, since its components may be about to unmount.
 */
function createWiring(wanted: Wanted): (app: AppForReact, getState: () => unknown) => Wiring {
  const known = new WeakMap<AppForReact, Wiring>();
  return (app, getState) => {
    const wiring = known.get(app);
    const isSwapped = (module: BoundModule): boolean => (findIn(app, module.instance) ?? module) !== module;
    if (wiring && !wiring.modules.some(isSwapped)) return wiring;

    const find = (name: string): BoundModule | undefined =>
      findIn(app, name) ?? wiring?.modules.find(({ instance }) => instance === name);
    const next = wire(app.app, wanted, { find, names: () => namesIn(app) }, getState());
    known.set(app, next);
    return next;
  };
}
