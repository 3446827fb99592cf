import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { NotFound } from "../../ui/Page.js";
import { Notices } from "../notices/index.js";
import { Layout } from "./Layout.js";
import { isNavItem } from "./navigation.js";

/** The frame around every page. It names the places that features may fill, and knows none that fills them. */
export const Shell = inject([Notices], (notices) =>
  Modulist(
    {
      name: "shell",
      routes: [{ path: "/*", element: <NotFound /> }],
      assets: {
        use: [
          { key: "nav.*.link", type: isNavItem },
          { key: "header.search", type: "component", required: false },
          { key: "header.account", type: "component", required: false },
          { key: "header.cart", type: "component", required: false },
        ],
      },
      views: { module: Layout, Toast: notices.views.Toast, Warnings: notices.views.Warnings },
    },
    [routes, assets],
  ),
);
