import { Component, createRef, forwardRef, lazy, memo } from "react";
import { connect } from "react-redux";
import { Modulist, type AnyModule } from "redux-modulist";

interface Props {
  Module: AnyModule;
  title: string;
}

const Plain = ({ title }: Props) => <h1>{title}</h1>;
const Input = forwardRef<HTMLInputElement, Props>(({ title }, ref) => <input ref={ref} title={title} />);

class Heading extends Component<Props> {
  override render() {
    return this.props.title;
  }
}

const { view: Own, views } = Modulist({
  name: "page",
  views: {
    module: Plain,
    Wrapped: Modulist.view(Plain),
    Memo: memo(Plain),
    Lazy: lazy(() => Promise.resolve({ default: Plain })),
    Connected: connect(() => ({ title: "" }))(Plain),
    Input,
    Heading,
    Bare: () => <hr />,
  },
});

<Own title="a" />;
<views.Wrapped title="a" key="a" />;
<views.Memo title="a" />;
<views.Lazy title="a" />;
<views.Connected />;
<views.Input title="a" ref={createRef<HTMLInputElement>()} />;
<views.Heading title="a" ref={createRef<Heading>()} />;
<views.Bare />;

// @ts-expect-error The title is required.
<Own />;
// @ts-expect-error The title is required.
<views.Heading />;
// @ts-expect-error The title is a string.
<views.Memo title={1} />;
// @ts-expect-error The ref is for an input.
<views.Input title="a" ref={createRef<SVGElement>()} />;
// @ts-expect-error It takes no props.
<views.Bare title="a" />;
// @ts-expect-error An element is not a component.
Modulist.view(<hr />);

// A class's default props stay optional.
class Badge extends Component<{ text: string; size: number }> {
  static defaultProps = { size: 1 };
}
const badge = Modulist({ name: "badge", views: Badge });
export const small = <badge.view text="a" />;
// @ts-expect-error The text has no default.
export const blank = <badge.view size={2} />;
