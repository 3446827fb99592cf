import { SHOULD_AUTOBATCH, autoBatchEnhancer } from "@reduxjs/toolkit";
import { expect } from "chai";
import { useSelector } from "react-redux";
import { Modulist, useModule, useModuleState, useValues } from "redux-modulist";
import { Boundary } from "../react/parts.js";
import { modes, useStage } from "../react/stage.js";

const Counter = () => Modulist({ name: "counter", model: Modulist.model({ initialState: { n: 0 } }) });

for (const mode of modes) {
  describe(`after a render has seen a batched change ${mode.title}`, () => {
    const { start, mount, shows, step } = useStage(mode);

    const Count = ({ by, module }) => by(module);
    const hooks = {
      useSelector: (module) => useSelector(module.selectors.n),
      useValues: (module) => useValues(module).n,
      useModuleState: (module) => useModuleState(module).n,
    };

    for (const [name, hook] of Object.entries(hooks)) {
      it(`${name} follows a reset to the first state, whether it was mounted before or after`, async () => {
        // Subscribers hear of a batched action only together with the next one.
        const neverByItself = autoBatchEnhancer({ type: "callback", queueNotification() {} });
        const enhancers = (all) => all({ autoBatch: false }).concat(neverByItself);
        const app = await start({ modules: [Counter], enhancers });
        const counter = app.get(Counter);
        const counts = (...keys) => keys.map((key) => <Count key={key} by={hook} module={counter} />);
        const render = await mount(app, counts("before"));

        app.store.dispatch({ ...counter.actions.setN(5), meta: { [SHOULD_AUTOBATCH]: true } });
        await render(counts("before", "after"));
        await shows("55");
        await step(() => app.reset());
        await shows("00");
      });
    }
  });
}

describe("a selector that throws under useValues", () => {
  const { start, mount, shows, messages, expectCaught, expectConsole } = useStage(modes[0]);

  const sessionWith = (userName) => () =>
    Modulist({
      name: "session",
      model: Modulist.model({ initialState: { user: null }, selectors: { userName } }),
    });

  /** As React Compiler writes `values.user ? values.userName : "guest"`. */
  function Greeting({ of }) {
    const { user, userName } = useValues(useModule(of));
    return user ? userName : "guest";
  }

  async function greet(Session) {
    await mount(
      await start({ modules: [Session] }),
      <Boundary>
        <Greeting of={Session} />
      </Boundary>,
    );
  }

  it("is named in a warning, with the compiler, if it reads a property of null", async () => {
    expectCaught("of null");
    expectConsole(/^\[redux-modulist\] useValues read the selector "session.userName"[^]*React Compiler/);
    await greet(sessionWith(({ user }) => user.name));
  });

  it("is named once in the stack of an error of its own, whose message stays", async () => {
    expectCaught("Nobody");
    const error = new Error("Nobody is signed in");
    await greet(
      sessionWith(() => {
        throw error;
      }),
    );
    await shows("Nobody is signed in");
    expect(error.stack.match(/"session.userName"|React Compiler/g)).to.eql([
      '"session.userName"',
      "React Compiler",
    ]);
    expect(messages.filter((message) => message.startsWith("[redux-modulist]"))).to.eql([]);
  });
});
