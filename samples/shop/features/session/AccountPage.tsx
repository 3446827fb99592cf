import { NavLink, useNavigate } from "react-router";
import { Slot, useActions, useValues } from "redux-modulist";
import { Page } from "../../ui/Page.js";
import type { SessionModule } from "./model.js";

export function AccountLink({ session }: { session: SessionModule }) {
  return <NavLink to="/account">{useValues(session).account ? "Account" : "Sign in"}</NavLink>;
}

export function AccountPage({ session }: { session: SessionModule }) {
  const navigate = useNavigate();
  const { account, effect } = useValues(session);
  const { error } = effect("signOut");
  const { signOut } = useActions(session);

  const leave = () => navigate("/");

  return (
    <Page title="Account">
      <div className="stack narrow">
        <h1>Account</h1>
        <div className="card spread">
          <p>
            Signed in as <strong>{account?.label}</strong>
            <small>
              Signing out empties the cart and the forms in every tab. Your orders stay with your account.
            </small>
          </p>
          <button className="button quiet" onClick={() => void signOut().then(leave, () => undefined)}>
            Sign out
          </button>
        </div>
        {error && (
          <p className="problem" role="alert">
            {error.message}
          </p>
        )}
        <Slot name="account.*.section" />
      </div>
    </Page>
  );
}
