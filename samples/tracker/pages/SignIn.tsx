import type { ReactNode } from "react";
import { useActions, useModule, useValues } from "redux-modulist";
import { Session } from "../core/session.js";

/** The sign-in form, or `otherwise` for a user who is signed in. */
export function SignIn({ otherwise }: { otherwise: ReactNode }) {
  const session = useModule(Session);
  const { grant, effect } = useValues(session);
  const { signIn } = useActions(session);
  if (grant) return otherwise;
  return (
    <main className="card sign-in">
      <img src="/icon.svg" alt="" width={40} />
      <h1>Sign in to Tracker</h1>
      <p>This is a sample, so choose an account. The lead is an admin, and the guest is not.</p>
      <button className="primary" onClick={() => void signIn("lead")}>
        Continue as lead
      </button>
      <button onClick={() => void signIn("guest")}>Continue as guest</button>
      {(effect("signIn").error ?? effect("refresh").error) && (
        <p role="alert">The server cannot be reached.</p>
      )}
    </main>
  );
}
