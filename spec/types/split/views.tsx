import { expectTypeOf } from "expect-type";
import { Component, forwardRef, memo, type FC, type ReactNode } from "react";
import { connect, useSelector } from "react-redux";
import { Modulist, type InstanceOf } from "redux-modulist";
import type { Todos } from "./todos.types.js";

interface Props {
  Module: InstanceOf<typeof Todos>;
  title: string;
}

export function Declared({ Module, title }: Props) {
  const count = useSelector(Module.selectors.count);
  expectTypeOf(count).toEqualTypeOf<number>();
  return count > 0 ? <Module.views.Annotated title={title} /> : null;
}

export const Wrapped = Modulist.view(({ Module, title }: Props) =>
  Module.selectors.count({}) > 0 ? title : null,
);

export const Annotated: FC<Props> = ({ Module }) => Module.selectors.count({});

// `memo` reads the result's type, so annotate it unless it is plain JSX.
export const Memo = memo(({ Module }: Props): ReactNode => Module.selectors.count({}));

export const Input = forwardRef<HTMLInputElement, Props>(({ Module }, ref) => (
  <input ref={ref} value={Module.selectors.count({})} />
));

export class Classy extends Component<Props> {
  override render() {
    return this.props.Module.selectors.count({});
  }
}

// A bare arrow function and `connect` both read the prop's type. An interface puts that off.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- An alias would be read at once.
interface TodosModule extends InstanceOf<typeof Todos> {}

export const Arrow = ({ Module }: { Module: TodosModule }) => Module.selectors.count({});

export const Connected: FC<{ Module: TodosModule }> = connect(() => ({ title: "" }))(
  ({ Module, title }: { Module: TodosModule; title: string }) => <p title={title}>{Module.name}</p>,
);
