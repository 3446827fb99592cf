import { configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { Component, createRef, forwardRef, lazy, memo, Suspense } from "react";
import { renderToString } from "react-dom/server";
import { connect, Provider } from "react-redux";
import { inject, ModuleLoader, Modulist, ModulistError, own } from "redux-modulist";
import { Count, counter, up } from "../react/parts.js";
import { useStage } from "../react/stage.js";

const Name = ({ Module, label = "" }) => `${label}${Module.instance};`;

class Classy extends Component<any> {
  render() {
    return <Name {...this.props} />;
  }
}

const components = {
  "a function": Name,
  "a class": Classy,
  memo: memo(Name),
  lazy: lazy(async () => ({ default: Name })),
  forwardRef: forwardRef((props, _ref) => <Name {...props} />),
  connect: connect((state, { Module }) => ({ count: Module.selectors.count(state) }))(Name),
};

describe("views", () => {
  const { start, mount, shows, step } = useStage({ acts: true, strict: true });

  async function viewOf(views) {
    const C = counter("c", { views });
    const app = await start({ modules: [C] });
    return [app, app.get(C).view, C];
  }

  for (const [title, component] of Object.entries(components)) {
    it(`gives the module and the other props to ${title}, bare, wrapped, or further down`, async () => {
      const Wrapped = Modulist.view(component);
      for (const views of [
        component,
        Wrapped,
        { module: component },
        (props) => <Wrapped label={props.label} />,
      ]) {
        const [app, View] = await viewOf(views);
        const render = await mount(
          app,
          <Suspense>
            <View label="in " />
          </Suspense>,
        );
        await shows("in c;");
        await render(null);
      }
    });
  }

  it("passes a ref to an element or a class instance, also through a nested view", async () => {
    const Input = Modulist.view(forwardRef((_props, ref) => <input ref={ref} />));
    const [element, instance] = [createRef(), createRef()];
    const [app, Outer] = await viewOf(forwardRef((_props, ref) => <Input ref={ref} />));
    const [other, OfClass] = await viewOf(Classy);
    await mount(app, <Outer ref={element} />);
    await mount(other, <OfClass ref={instance} />);
    expect(element.current).to.equal(document.querySelector("input"));
    expect(instance.current).to.be.instanceOf(Classy);
  });

  it("lets memo skip a render", async () => {
    let renders = 0;
    const [app, View] = await viewOf(memo(() => (renders++, null)));
    const render = await mount(app, <View />);
    const before = renders;
    await render(<View />);
    expect(renders).to.equal(before).and.above(0);
  });

  it("gives the nearest module, and keeps a dependency's view tied to its own", async () => {
    const Nearest = Modulist.view(Name);
    const Inner = counter("inner", { views: () => <Nearest /> });
    const Page = ({ Module: { views } }) => (
      <>
        <Nearest />
        <views.inner />
        <views.extra />
      </>
    );
    const Outer = inject([own(Inner)], (inner) =>
      Modulist({ name: "outer", views: { module: Page, inner: inner.view, extra: Nearest } }),
    );
    await mount(
      await start(),
      <>
        <ModuleLoader module={Outer} />
        <ModuleLoader module={Inner}>
          <Nearest />
        </ModuleLoader>
      </>,
    );
    await shows("outer;inner#outer;outer;inner;");
  });

  it("lets a wrapped component be given its module outright", () => {
    const Nearest = Modulist.view(Name);
    expect(renderToString(<Nearest Module={{ instance: "given" }} />)).to.equal("given;");
  });

  it("follows the store", async () => {
    const [app, View, C] = await viewOf(Count);
    await mount(app, <View />);
    await step(() => up(app, C));
    await shows("c=1");
  });

  it("works twice over under a plain Provider when wired by hand", async () => {
    const Hand = counter("hand");
    const [one, two] = [Hand(), Hand()];
    const store = configureStore({ reducer: { one: one.reducer, two: two.reducer } });
    await mount(
      undefined,
      <Provider store={store}>
        <one.view />
        <two.view />
      </Provider>,
    );
    await step(() => store.dispatch(two.actions.up()));
    await shows(`${one.instance}=0${two.instance}=1`);
  });

  it("has no view when only other entries are declared", () => {
    const { view, views } = Modulist({ name: "c", views: { Name } });
    expect([view, Object.keys(views)]).to.eql([undefined, ["Name"]]);
  });

  it("refuses what is not a component, and a wrapped component with no module above it", () => {
    const Nearest = Modulist.view(Name);
    expect(() => Modulist.view(<p />)).to.throw(ModulistError, "takes a component, got an object");
    expect(() => Modulist({ name: "c", views: { module: <p /> } })).to.throw(
      ModulistError,
      "not a component",
    );
    expect(() => Modulist({ name: "c", views: <p /> })).to.throw(ModulistError, "BAD_DECLARATION");
    expect(() => Modulist({ name: "c", views: { row: "text" } })).to.throw(ModulistError, "row");
    expect(() => renderToString(<Nearest />)).to.throw(ModulistError, "NO_MODULE");
  });
});
