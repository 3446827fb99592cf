import type { ReactNode } from "react";
import { Link, useParams } from "react-router";
import type { RouteFailure } from "redux-modulist/router";

export const Loading = ({ children = "Loading…" }: { children?: ReactNode }) => (
  <p className="message" role="status">
    {children}
  </p>
);

export const NotFound = () => (
  <div className="message">
    <h1>There is no such page</h1>
    <Link to="/">Back to the dashboard</Link>
  </div>
);

export const Problem = ({ status, retry }: RouteFailure) => (
  <div className="message">
    <h1>{status === 403 ? "Only an admin can see this" : "The page did not load"}</h1>
    {status !== 403 && <button onClick={retry}>Try again</button>}
  </div>
);

export const Settings = () => (
  <>
    <header>
      <h1>Settings</h1>
    </header>
    <p className="card">
      You are an admin of {useParams().ws}. This page has waited for the server to say so.
    </p>
  </>
);
