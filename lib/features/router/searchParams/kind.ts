import { DEV } from "../../../common/development.js";
import { ModulistError } from "../../../common/errors.js";
import { addTo } from "../../../common/objects.js";
import { later } from "../../../common/timers.js";
import { stateOf } from "../../../module/state.js";
import type {
  App,
  Assembly,
  FeatureKind,
  KindTools,
  KindTypes,
  StateOf,
  Undo,
} from "../../../types/index.js";
import { addNothing } from "../../declaration.js";
import { navigation as navigationKind } from "../navigation.js";
import { createFields, type Declared, type Field, type SearchParam } from "./fields.js";
import { createSync } from "./sync.js";

/** A type that the initial value does not tell needs both functions. */
type ParamFor<Value> = [Value] extends [string] | [number] | [boolean] | [readonly string[]]
  ? string | SearchParam<Value>
  : SearchParam<Value> & Required<Pick<SearchParam<Value>, "parse" | "stringify">>;

type Declaration<State> = unknown extends State
  ? Declared
  : { readonly [Key in keyof State]?: ParamFor<State[Key]> };

export interface SearchParamTypes extends KindTypes {
  declaration:
    Declaration<StateOf<this["module"]>> | ((Module: this["module"]) => Declaration<StateOf<this["module"]>>);
}

/** How long two pages' modules may share a name, in milliseconds. React gives up an abandoned render's modules within two seconds. */
const OVERLAP = 2500;

function assemble(app: App, tools: KindTools): Assembly<Declared> {
  const navigation = app.feature(navigationKind);
  const fieldsOf = new Map<string, Field[]>();
  const started = new Set<string>();

  /** Whether only components hold a module and its dependents, and no route at the newest address needs them. */
  function mayLeave(instance: string): boolean {
    const { instances, edges } = app.graph();
    const needed = navigation.instancesAt?.(navigation.address().pathname) ?? [];
    const ids = new Set(instances.filter(({ label }) => label === instance).map(({ id }) => id));
    for (const id of ids) for (const { from, to } of edges) if (to === id) ids.add(from);
    return instances.every(
      ({ id, label, holders }) =>
        !ids.has(id) || (!needed.includes(label) && holders.every((by) => by === "react")),
    );
  }

  /** React loads the next page's modules before it releases the last page's, so a clash with those counts only if it lasts. */
  function checkNames(instance: string, fields: Field[]): Undo[] {
    return [...started].flatMap((other) => {
      const shared = fields.find(({ name }) => fieldsOf.get(other)?.some((field) => field.name === name));
      if (!shared) return [];
      const problem = `Both "${other}" and "${instance}" have the search param "${shared.name}".`;
      const error = new ModulistError("DUPLICATE_NAME", problem, {
        module: instance,
        feature: "searchParams",
        fix: DEV && "Give one of them another name. For instances, build the name from Module.key.",
      });
      if (typeof window === "undefined" || !mayLeave(other)) throw error;
      let cancel = later(OVERLAP, function check() {
        if (navigation.router()?.ahead()) cancel = later(OVERLAP, check);
        else if (started.has(other)) tools.report(error, { module: instance, feature: "searchParams" });
      });
      return () => cancel();
    });
  }

  const sync = createSync({ app, tools, navigation, mayLeave });
  return {
    add(declared, module) {
      fieldsOf.set(module.instance, createFields(declared, stateOf(module, {})));
      return () => void fieldsOf.delete(module.instance);
    },
    start(_declared, module) {
      const { instance } = module;
      const fields = fieldsOf.get(instance) ?? [];
      const undos = [...checkNames(instance, fields), sync.start(module, fields), addTo(started, instance)];
      return () => undos.forEach((undo) => undo());
    },
    dispose: sync.dispose,
  };
}

/** Keeps keys of a module's state and the URL's query string in step, both ways, while the module runs. */
export const searchParams: FeatureKind<"searchParams", Declared, unknown, SearchParamTypes> = {
  feature: "searchParams",
  combiner: addNothing,
  assemble,
};
