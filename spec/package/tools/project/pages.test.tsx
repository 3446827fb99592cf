/** @jest-environment jsdom */
import { render } from "@testing-library/react";
import { createElement } from "react";
import { Link, MemoryRouter } from "react-router";
import { AppProvider, createApp, hotSwap, inject, Modulist } from "redux-modulist";
import { ModuleRoutes, routes } from "redux-modulist/router";
import { expect, test } from "./runner.js";

const element = createElement(Link, { to: "/about" }, "About");
const Site = inject([], () => Modulist({ name: "site", routes: [{ path: "/", element }] }, [routes]));

import.meta.hot?.accept(hotSwap(import.meta.hot, { Site }));

test("shows a module's route in a MemoryRouter", async () => {
  const app = createApp({ modules: [Site] });
  await app.start();
  const page = createElement(MemoryRouter, null, createElement(ModuleRoutes));
  expect(render(createElement(AppProvider, { app }, page)).container.textContent).toBe("About");
});
