import { configureStore } from "@reduxjs/toolkit";
import { render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { useState } from "react";
import { renderToString } from "react-dom/server";
import { Provider } from "react-redux";
import { useCleanConsole } from "./console.js";
import { useDom } from "./dom.js";

describe("the specs' DOM", () => {
  describe("in a suite that asks for it", () => {
    const dom = useDom();

    it("delivers typing to React", async () => {
      function Echo() {
        const [text, setText] = useState("");
        return <input aria-label={`typed ${text}`} onChange={(event) => setText(event.target.value)} />;
      }
      render(<Echo />);
      await userEvent.setup().type(screen.getByRole("textbox"), "hi");
      screen.getByLabelText("typed hi");
      localStorage.setItem("left", "behind");
    });

    it("is empty again for the next test", () => {
      expect([document.body.innerHTML, localStorage.length]).to.deep.equal(["", 0]);
    });

    it("lets a test expect a warning", () => {
      dom.expectConsole("on purpose");
      console.warn("on %s", "purpose");
    });
  });

  describe("in any other suite", () => {
    useCleanConsole();

    it("is absent, as on a server", () => {
      const store = configureStore({ reducer: () => 0 });
      expect([typeof window, typeof document]).to.deep.equal(["undefined", "undefined"]);
      expect(renderToString(<Provider store={store}>text</Provider>)).to.equal("text");
    });
  });
});
