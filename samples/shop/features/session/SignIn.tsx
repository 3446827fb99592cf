import type { ReactNode, SubmitEvent } from "react";
import { useActions, useValues } from "redux-modulist";
import { Field } from "../../ui/Field.js";
import { fieldOf } from "../../ui/format.js";
import { Page } from "../../ui/Page.js";
import type { SessionModule } from "./model.js";

const demoAccounts = ["customer", "admin"];

/** Shows its children to whoever is signed in, and the sign-in form to anyone else. */
export function SignedIn({ Module, children }: { Module: SessionModule; children: ReactNode }) {
  return useValues(Module).account ? children : <SignIn session={Module} />;
}

function SignIn({ session }: { session: SessionModule }) {
  const { refusal, effect } = useValues(session);
  const { status, error } = effect("signIn");
  const { signIn } = useActions(session);
  const problem = status !== "pending" && (error?.message ?? refusal);

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    void signIn({ username: fieldOf(form, "username"), password: fieldOf(form, "password") });
  }

  return (
    <Page title="Sign in" status={200}>
      <div className="stack sign-in">
        <h1>Sign in</h1>
        <form className="card stack" method="post" onSubmit={submit}>
          <Field label="User name" name="username" autoComplete="username" autoCapitalize="none" />
          <Field label="Password" name="password" type="password" autoComplete="current-password" />
          {problem && (
            <p className="problem" role="alert">
              {problem}
            </p>
          )}
          <button className="button">{status === "pending" ? "Signing in…" : "Sign in"}</button>
        </form>
        <section className="stack demo-accounts">
          <h2>Demo accounts</h2>
          {demoAccounts.map((username) => (
            <p key={username} className="spread">
              <span>
                <code>{username}</code>
                <small>
                  Password: <code>demo</code>
                </small>
              </span>
              <button
                className="button quiet small"
                onClick={() => void signIn({ username, password: "demo" })}
              >
                {`Use ${username}`}
              </button>
            </p>
          ))}
        </section>
      </div>
    </Page>
  );
}
