import { expect } from "chai";
import type { Middleware } from "redux";
import { inject, marked, middleware, Modulist } from "redux-modulist";
import { observedApp, refusal, startedApp } from "./optIn.js";

describe("middleware", () => {
  let log: string[];
  beforeEach(() => (log = []));
  const note =
    (name: string): Middleware =>
    () =>
    (next) =>
    (action) => {
      if (!(action as { type: string }).type.startsWith("@")) log.push(name);
      return next(action);
    };
  const withMiddleware = (declaration: unknown) => () =>
    Modulist({ name: "one", middleware: declaration as never }, [middleware]);

  it("runs in dependency order, and sees no action after its module has left", async () => {
    const Base = () => Modulist({ name: "base", middleware: ({ name }) => note(name) }, [middleware]);
    const Top = inject([Base], () =>
      Modulist({ name: "top", middleware: () => [note("a"), note("b")] }, [middleware]),
    );
    const { app, send } = await startedApp();
    const hold = await app.load(Top);
    send("x");
    hold.release();
    send("x");
    expect(log).to.eql(["base", "a", "b"]);
  });

  it("leaves none of a list behind when one cannot be set up", async () => {
    const { app, send } = await startedApp();
    const error = await refusal(() => app.load(withMiddleware(() => [note("a"), () => 1])));
    send("x");
    expect(error).to.include({ code: "BAD_DECLARATION", module: "one" });
    expect(log).to.eql([]);
  });

  it("refuses a declaration of the wrong shape, or with no (Module) => before it", async () => {
    for (const wrong of [[note("a")], () => 1, () => [note("a"), null], note("a"), () => () => () => 1]) {
      const error = await refusal(() => observedApp({ modules: [withMiddleware(wrong)] }));
      expect(error).to.include({ code: "BAD_DECLARATION", feature: "middleware" });
    }
  });

  it("runs marked middleware only for its mark or its match, several on one action", () => {
    const list = [marked("a", note("a")), marked("b", note("b"), ({ type }) => type.endsWith(":b"))];
    const { send, types } = observedApp({ modules: [withMiddleware(() => list)] });
    send("plain", { $a: false, $b: undefined });
    expect(log).to.eql([]);
    send("both", { $a: 0, $b: true });
    send("x:b");
    expect(log).to.eql(["a", "b", "b"]);
    expect(types).to.eql(["plain", "both", "x:b"]);
  });

  it("refuses bad arguments to marked", async () => {
    for (const args of [[note("a")], ["", note("a")], ["a"], ["a", note("a"), /a/]]) {
      expect(await refusal(() => marked(...(args as [never, never])))).to.include({ code: "BAD_ARGUMENT" });
    }
  });
});
