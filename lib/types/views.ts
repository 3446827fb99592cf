import type { ReactNode, RefAttributes } from "react";
import type { EntriesOf, OwnOf } from "./feature-value.js";
import type { At, ContextOnly, Empty, Flat } from "./inference.js";

// A view's file may name the type of the very module that lists it. So nothing here reads the type of a
// component's `Module` prop or of its result: either would make the factory's type depend on itself.

/** A component that is given its module, and takes the remaining props. */
export interface View<Props = Empty> {
  (props: Props): ReactNode;
  displayName?: string | undefined;
}

/** Any component, whether a function, a class, or what `memo`, `lazy` and `forwardRef` return. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- A signature would be compared.
export type AnyComponent = Function;

/** Types the props of a view that is written inline. */
export interface InlineView<Module> extends ContextOnly {
  (props: NoInfer<{ Module: Module }>): unknown;
}

type WithDefaults<Props, Given> = [Given] extends [never]
  ? Props
  : Omit<Props, Given & PropertyKey> & Partial<Pick<Props, Given & keyof Props>>;

type PropsOf<Component> = Component extends (props: infer Props, ...rest: never[]) => void
  ? Props
  : Component extends { prototype: infer Instance extends { props: unknown } }
    ? WithDefaults<Instance["props"], keyof At<Component, "defaultProps">> & RefAttributes<Instance>
    : Empty;

type WithoutModule<Props> = Props extends unknown ? Flat<Omit<Props, "Module">> : never;

/** The view made of a component. An absent one stays `undefined`. */
export type ViewOf<Component> = Component extends AnyComponent
  ? View<WithoutModule<PropsOf<Component>>>
  : undefined;

/** The type of `Modulist.view`. */
export type DeclareView = <Component extends AnyComponent>(component: Component) => ViewOf<Component>;

type ViewsOf<Entries> = { [Key in keyof Entries]: ViewOf<Entries[Key]> } & {};

/** The `views` that an inline view sees. The props of those that are inline too are not inferred yet. */
export type ViewsSoFar<Early> = {
  [Key in Exclude<keyof Early, "module">]: unknown extends Early[Key] ? UnreadView : ViewOf<Early[Key]>;
} & {};

/** A view whose props are not inferred yet. */
export type UnreadView = View<Record<string, unknown>>;

/** A module's `view`, from the value of its `views` key. */
export type OwnView<Value> = ViewOf<OwnOf<Value, AnyComponent>>;

/** A module's `views`, from the value of its `views` key. */
export type OtherViews<Value> = ViewsOf<EntriesOf<Value, AnyComponent>>;
