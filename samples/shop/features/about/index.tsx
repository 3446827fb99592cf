import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { AboutPage } from "./AboutPage.js";

/** The smallest feature: one page, and a link to it. */
export const About = inject([], () =>
  Modulist(
    {
      name: "about",
      routes: [{ path: "/about", element: <AboutPage /> }],
      assets: { defineUse: { "nav.about.link": { to: "/about", label: "About", order: 30 } } },
    },
    [routes, assets],
  ),
);
