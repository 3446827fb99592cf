import { Link } from "react-router";
import { inject, Modulist, useActions, useModule, useValues, type ModuleWith } from "redux-modulist";
import { searchParams } from "redux-modulist/router";
import { api } from "../core/api.js";
import { Workspace } from "../core/workspace.js";
import { statuses } from "../types.js";

const model = Modulist.model({ initialState: { status: "", text: "" } });

function ListView({ Module }: { Module: ModuleWith<typeof model> }) {
  const { id: ws } = useValues(useModule(Workspace));
  const { status, text } = useValues(Module);
  const { setStatus, setText } = useActions(Module);
  const { data: issues, isError, refetch } = api.useIssuesQuery({ ws, status, text });
  return (
    <>
      <header>
        <h1>Issues</h1>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </header>
      <div className="tabs" role="group" aria-label="Status">
        {["", ...statuses].map((each) => (
          <button key={each} aria-pressed={each === status} onClick={() => setStatus(each)}>
            {each || "all"}
          </button>
        ))}
      </div>
      {isError && (
        <p role="alert">
          The issues did not load. <button onClick={() => void refetch()}>Try again</button>
        </p>
      )}
      <ul className="card rows" aria-label="Issues">
        {issues?.map(({ id, title, status }) => (
          <li key={id}>
            <small>#{id}</small>
            <Link to={id}>{title}</Link>
            <span className={`status ${status}`}>{status}</span>
          </li>
        ))}
        {issues?.length === 0 && <li>No issue matches.</li>}
      </ul>
    </>
  );
}

export default inject([Workspace], () =>
  Modulist({ name: "issues.list", model, searchParams: { status: "status", text: "q" }, views: ListView }, [
    searchParams,
  ]),
);
