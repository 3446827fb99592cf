import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { hasRun } from "../../services/hasRun.js";
import { AccountLink, AccountPage } from "./AccountPage.js";
import { createModel } from "./model.js";
import { SignedIn } from "./SignIn.js";

/** Who is signed in. Other features put their private pages inside `views.SignedIn`. */
export const Session = inject([Api], (api) =>
  Modulist(
    {
      name: "session",
      model: createModel(api),
      routes: (Module) => [
        {
          path: "/account",
          element: (
            <SignedIn Module={Module}>
              <AccountPage session={Module} />
            </SignedIn>
          ),
        },
      ],
      assets: (Module) => ({
        defineUse: { "header.account": () => <AccountLink session={Module} /> },
        use: [{ key: "account.*.section", type: "component" }],
      }),
      views: { SignedIn },
      lifecycle: (Module) => ({
        init: ({ dispatch, getState }) =>
          hasRun(Module, "restore", getState()) || dispatch(Module.actions.restore()),
      }),
    },
    [routes, assets],
  ),
);
