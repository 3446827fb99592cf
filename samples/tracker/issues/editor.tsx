import { Link } from "react-router";
import { inject, Modulist, param, useActions, useValues, type ModuleWith } from "redux-modulist";
import { Http } from "../core/http.js";
import { createModel } from "./editorModel.js";
import { StatusSelect } from "./StatusSelect.js";

const progress = { idle: "", pending: "Saving…", fulfilled: "Saved", rejected: "Not saved" };

function EditorView({ Module }: { Module: ModuleWith<ReturnType<typeof createModel>> }) {
  const { issue, form, status, errors, effect } = useValues(Module);
  const { save, move } = useActions(Module);
  if (!issue || !form || !status) return <h1>There is no such issue</h1>;
  const { title, details } = form;
  return (
    <>
      <header>
        <h1>
          <Link to=".." relative="path">
            Issues
          </Link>{" "}
          / #{issue.id}
        </h1>
        <small role="status">{progress[effect("save").status]}</small>
      </header>
      <form className="card" onSubmit={(event) => event.preventDefault()}>
        <label>
          Title
          <input
            value={title}
            aria-invalid={!!errors.title}
            onChange={({ target }) => void save({ title: target.value, details })}
          />
        </label>
        {errors.title && <p role="alert">{errors.title}</p>}
        <label>
          Details
          <textarea
            rows={6}
            value={details}
            aria-invalid={!!errors.details}
            onChange={({ target }) => void save({ title, details: target.value })}
          />
        </label>
        {errors.details && <p role="alert">{errors.details}</p>}
        <StatusSelect label="Status" value={status} onChange={move} />
        {errors.status && <p role="alert">{errors.status}</p>}
      </form>
    </>
  );
}

export default inject([param("ws"), param("issue"), Http], (ws, issue, http) =>
  Modulist({
    name: "issues.editor",
    model: createModel(http, `${encodeURIComponent(ws)}/issues/${encodeURIComponent(issue)}`),
    lifecycle: ({ actions }) => ({ init: ({ dispatch }) => dispatch(actions.fetch()) }),
    views: EditorView,
  }),
);
