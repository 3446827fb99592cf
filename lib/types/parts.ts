import type { ActionsDeclaration } from "./actions.js";
import type { Callable } from "./inference.js";
import type { AnyModule } from "./instance.js";
import type { ModelDeclaration } from "./model.js";
import type { ActionsFrom, SelectorsFrom } from "./module.js";

type Part<Declarations, Kind> = [Extract<Declarations, Kind>] extends [never]
  ? unknown
  : Extract<Declarations, Kind>;

/** The `actions` that a model or an actions declaration gives. Pass a union for both. */
export type ActionsOf<Declarations> = ActionsFrom<
  Part<Declarations, ModelDeclaration>,
  Part<Declarations, ActionsDeclaration>
>;

/** The `selectors` that a model or a selectors declaration gives. Pass a union for both. */
export type SelectorsOf<Declarations> = SelectorsFrom<
  Part<Declarations, ModelDeclaration>,
  Part<Declarations, Callable>
>;

/**
 * Any module with these model, actions and selectors declarations. It types the `Module` parameter of a
 * reducer or a saga in a file of its own: `ModuleWith<typeof model | typeof selectors>`.
 */
export interface ModuleWith<Declarations> extends AnyModule {
  readonly actions: ActionsOf<Declarations>;
  readonly selectors: SelectorsOf<Declarations>;
}
