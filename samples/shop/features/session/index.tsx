import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { AccountLink, AccountPage } from "./AccountPage.js";
import { Accounts } from "./Accounts.js";
import { createModel } from "./model.js";
import { SignedIn } from "./SignIn.js";

/** Who is signed in. Other features put their private pages inside `views.SignedIn`. */
export const Session = inject([Accounts], (accounts) =>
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
      lifecycle: (Module) => ({
        init: ({ dispatch, hydrated }) => hydrated || dispatch(Module.actions.restore()),
      }),
    },
    [routes, assets],
  ),
);
