import { setTimeout as sleep } from "node:timers/promises";
import { act } from "@testing-library/react";
import { expect } from "chai";
import { all, currentApp, instanceKey, keyed, provide, service, serviceId, token } from "redux-modulist";
import { toMermaid } from "redux-modulist/inspector";
import { counter, useApps } from "../app/support.js";
import { classOf } from "../container/support.js";
import { useDom } from "../support/dom.js";
import { drawn, fact, find, inspect, select } from "./screen.js";

describe("<Inspector> with classes and services", () => {
  useDom();
  const { start } = useApps();
  const Rule = token("Rule");
  const Api = classOf("Api", [all(Rule), currentApp].map(serviceId));
  const Socket = service(classOf("Socket", [Api]), { init: () => sleep(1) });
  const Editor = counter("editor", [Socket, keyed(counter("doc"), instanceKey)]);
  const options = { bindings: [provide(Rule, classOf("Strict"))] };

  it("draws each under its name, with what it injects and what holds it", async () => {
    const app = await start(options);
    inspect(app);
    await act(() => app.load([keyed(Editor, "a")]));
    expect(drawn()).to.eql(["Strict", "all(Rule)", "currentApp", "Api", "Socket", "doc#a", "editor#a"]);
    select("Api");
    expect([fact("Type"), fact("Status")]).to.eql(["service", "ready"]);
    expect(find("Depends on").textContent).to.include("all(Rule)").and.include("currentApp");
    expect(find("Why it is loaded").textContent).to.include("Held by app.load():editor#a → Socket → Api");
    expect(toMermaid(app.graph())).to.include('(["Socket"])');
  });

  it("counts a service's init among the slowest starts", async () => {
    inspect(await start({ ...options, modules: [Socket] }));
    expect(find("Slowest starts").textContent).to.include("Socket").and.not.include("Api");
  });
});
