import { assets, currentApp, inject, Modulist, watch, watchers } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { routes } from "redux-modulist/router";
import { AccountLink, AccountPage } from "./AccountPage.js";
import { Accounts } from "./Accounts.js";
import { createModel } from "./model.js";
import { SignedIn } from "./SignIn.js";

/** Who is signed in. Other features put their private pages inside `views.SignedIn`. */
export const Session = inject([Accounts, currentApp], (accounts, app) =>
  Modulist(
    {
      name: "session",
      model: createModel(accounts),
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
      // The tabs share one cookie. When another has signed in, this one asks the server who that is.
      persist: { pick: ["lastSignIn"] },
      watchers: (Module) => ({
        follow: watch(Module.selectors.lastSignIn, (signIn) => {
          const account = Module.selectors.account(app.store.getState());
          if (signIn?.username !== account?.username) void app.store.dispatch(Module.actions.restore());
        }),
      }),
      lifecycle: (Module) => ({
        init: ({ dispatch, hydrated }) => hydrated || dispatch(Module.actions.restore()),
      }),
    },
    [routes, assets, persist, watchers],
  ),
);
