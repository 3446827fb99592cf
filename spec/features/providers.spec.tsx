import { act, render, screen } from "@testing-library/react";
import { expect } from "chai";
import { createContext, useContext, useState } from "react";
import { AppProvider, inject, Modulist, providers, type ProviderProps } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { refusal, startedApp } from "./optIn.js";

const Trail = createContext("");
const Show = () => <p>trail{useContext(Trail)}</p>;
const Step = ({ Module, children }: ProviderProps<{ name: string }>) => (
  <Trail.Provider value={`${useContext(Trail)} ${Module.name}`}>{children}</Trail.Provider>
);
const Base = () => Modulist({ name: "base", providers: Step }, [providers]);
const Top = inject([Base], () => Modulist({ name: "top", providers: Step, views: Show }, [providers]));

describe("providers", () => {
  useDom();

  it("wraps the app, dependencies outermost", async () => {
    const { app } = await startedApp({ modules: [Top, Base] });
    render(
      <AppProvider app={app}>
        <Show />
      </AppProvider>,
    );
    expect(document.body.textContent).to.equal("trail base top");
  });

  it("wraps only its own module's view in one that arrives later, and remounts nothing", async () => {
    let mounts = 0;
    function Stateful() {
      useState(() => mounts++);
      return <Show />;
    }
    const { app } = await startedApp({ modules: [Base] });
    const { rerender } = render(
      <AppProvider app={app}>
        <Stateful />
        {null}
      </AppProvider>,
    );
    const { module: top } = await act(() => app.load(Top));
    rerender(
      <AppProvider app={app}>
        <Stateful />
        <top.view />
      </AppProvider>,
    );
    expect(screen.getAllByText(/trail/).map((each) => each.textContent)).to.eql([
      "trail base",
      "trail base top",
    ]);
    expect(mounts).to.equal(1);
  });

  it("refuses what is not a component", async () => {
    for (const wrong of [<p key="" />, "div", null]) {
      const error = await refusal(() => Modulist({ name: "wrong", providers: wrong as never }, [providers]));
      expect(error).to.include({ code: "BAD_DECLARATION", feature: "providers" });
    }
  });
});
