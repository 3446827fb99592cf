import { lazy, Suspense, useState } from "react";
import { NavLink, Outlet } from "react-router";
import { useActions, useModule, useValues } from "redux-modulist";
import { Session } from "../core/session.js";
import { Workspace } from "../core/workspace.js";
import { workspaces } from "../types.js";

const Inspector = lazy(async () => ({ default: (await import("redux-modulist/inspector")).Inspector }));

/** What stands around every page of a workspace. */
export function Frame() {
  const session = useModule(Session);
  const { grant, effect } = useValues(session);
  const { signOut } = useActions(session);
  const { isLive } = useValues(useModule(Workspace));
  const [isInspecting, setIsInspecting] = useState(false);
  return (
    <div className="frame">
      <aside>
        <strong>
          <img src="/icon.svg" alt="" width={22} /> Tracker
        </strong>
        <nav aria-label="Workspaces">
          {workspaces.map((ws) => (
            <NavLink key={ws} to={`/w/${ws}`}>
              {ws}
            </NavLink>
          ))}
        </nav>
        <nav aria-label="Pages">
          <NavLink to="." end>
            Dashboard
          </NavLink>
          <NavLink to="issues">Issues</NavLink>
          <NavLink to="settings">Settings</NavLink>
        </nav>
        <footer>
          <small className={isLive ? "live" : undefined}>{isLive ? "Live" : "Connecting…"}</small>
          <button aria-pressed={isInspecting} onClick={() => setIsInspecting(!isInspecting)}>
            Inspect
          </button>
          <button onClick={() => void signOut()}>Sign out {grant?.user}</button>
          {effect("signOut").error && <p role="alert">You are still signed in.</p>}
        </footer>
      </aside>
      <main>
        <Outlet />
        <Suspense>{isInspecting && <Inspector height={560} />}</Suspense>
      </main>
    </div>
  );
}
