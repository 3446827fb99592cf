import { expect } from "chai";
import { createContext, memo, useContext, useState } from "react";
import { renderToString } from "react-dom/server";
import { connect, useDispatch, useSelector } from "react-redux";
import {
  AppProvider,
  AppScope,
  createApp,
  defineFeature,
  inject,
  ModuleLoader,
  ModulistError,
  useActions,
  useApp,
  useModule,
  useModuleState,
  useModuleStatus,
} from "redux-modulist";
import { click, counter } from "./parts.js";
import { useStage } from "./stage.js";

const C = counter("c");

describe("<AppProvider>", () => {
  const { start, mount, shows, step } = useStage({ acts: true, strict: true });

  it("serves useSelector, useDispatch, connect and useApp", async () => {
    const app = await start({ modules: [C] });
    const Connected = connect((state) => state.c)(({ count }) => count);
    function Page() {
      const dispatch = useDispatch();
      const { actions, selectors } = useApp().get(C);
      return (
        <button onClick={() => dispatch(actions.up())}>
          {useSelector(selectors.count)}
          <Connected />
        </button>
      );
    }
    await mount(app, <Page />);
    await step(click);
    await shows("11");
  });

  it("does not render those who use the app when it, or a loader above them, renders again", async () => {
    const app = await start({ modules: [C] });
    let renders = 0;
    const User = memo(() => (renders++, useApp() === app && "!"));
    const page = (text) => [
      text,
      <User key="outer" />,
      <ModuleLoader key="inner" module={C} children={<User />} />,
    ];
    const render = await mount(app, page("a"));
    await shows("a!!");
    renders = 0;
    await render(page("b"));
    await shows("b!!");
    expect(renders).to.equal(0);
  });

  it("refuses what is not an app, and an app of another copy of the library", () => {
    const given = (app) => () => renderToString(<AppProvider app={app} />);
    expect(given(undefined)).to.throw(ModulistError, "needs the app that createApp returned, got undefined");
    expect(given(createApp().store)).to.throw(ModulistError, "BAD_ARGUMENT");
    expect(given({ ...createApp() })).to.throw(ModulistError, "DUPLICATE_LIBRARY");
  });

  for (const [name, use] of Object.entries({
    useApp,
    useModule,
    useModuleStatus,
    useActions,
    useModuleState,
  })) {
    it(`is asked for by ${name}`, () => {
      const Outside = () => use(C);
      expect(() => renderToString(<Outside />)).to.throw(
        ModulistError,
        `[NO_PROVIDER] ${name} is used outside`,
      );
    });
  }

  it("is asked for by <ModuleLoader> and <AppScope>", () => {
    expect(() => renderToString(<ModuleLoader module={C} />)).to.throw("<ModuleLoader> is used outside");
    expect(() => renderToString(<AppScope />)).to.throw("<AppScope> is used outside");
  });

  describe("with kinds that bring providers", () => {
    const Trail = createContext("");
    const Add = ({ name, children }) => (
      <Trail.Provider value={`${useContext(Trail)}/${name}`}>{children}</Trail.Provider>
    );
    const Show = () => `(${useContext(Trail)})`;
    const trail = defineFeature({
      feature: "trail",
      assemble: () => ({
        provider: ({ children }) => <Add name="kind">{children}</Add>,
        moduleProvider:
          (name) =>
          ({ children }) => <Add name={name}>{children}</Add>,
      }),
    });
    const marked = (name, mark = name) => counter(name, { trail: mark, views: Show }, [trail]);
    function Stateful() {
      const [count, setCount] = useState(0);
      return <button onClick={() => setCount(count + 1)}>{count}</button>;
    }

    it("wraps the app in those that are there from the start, dependencies outermost, and only once", async () => {
      const Top = inject([marked("base")], marked("top"));
      await mount(
        await start({ modules: [Top] }),
        <>
          <Show />
          <ModuleLoader module={Top} />
        </>,
      );
      await shows("(/kind/base/top)(/kind/base/top)");
    });

    it("wraps only a late module's view, its dependents' views and a loader's children, and remounts nothing", async () => {
      const Late = marked("late");
      const Dependent = inject([Late], counter("dependent", { views: Show }));
      const page = (more) => (
        <>
          <Stateful />
          <Show />
          {more}
        </>
      );
      const render = await mount(await start(), page(null));
      await step(click);
      await render(
        page(
          <>
            <ModuleLoader module={Dependent} />
            <ModuleLoader module={Late}>
              <Show />
            </ModuleLoader>
          </>,
        ),
      );
      await shows("1()(/kind/late)(/kind/late)");
    });

    it("keeps component state over a swap of another module, and follows a swap of the provider's own", async () => {
      const Base = marked("base");
      const app = await start({ modules: [Base, C] });
      await mount(
        app,
        <>
          <Stateful />
          <Show />
        </>,
      );
      await step(click);
      await step(() => app.replace(C, counter("c")));
      await shows("1(/kind/base)");
      await step(() => app.replace(Base, marked("base", "new")));
      await shows("0(/kind/new)");
    });
  });
});
