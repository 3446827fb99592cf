import { Link } from "react-router";
import { inject, Modulist, param, useActions, useModule, useValues, type ModuleWith } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { api } from "../core/api.js";
import { Workspace } from "../core/workspace.js";
import { StatusSelect } from "../issues/StatusSelect.js";
import type { Status } from "../types.js";

const initialState: { status: Status } = { status: "open" };
const model = Modulist.model({ initialState });

function WidgetView({ Module }: { Module: ModuleWith<typeof model> }) {
  // The view supplies its params, so this is the widget's own workspace.
  const { id: ws } = useValues(useModule(Workspace));
  const { status } = useValues(Module);
  const { setStatus } = useActions(Module);
  const { currentData: issues } = api.useIssuesQuery({ ws, status });
  return (
    <>
      <StatusSelect label="Widget shows" value={status} onChange={setStatus} />
      <Link className="figure" to={`/w/${ws}/issues?status=${status}`}>
        {issues?.length ?? "–"}
      </Link>
      <ul className="titles">
        {issues?.slice(0, 3).map(({ id, title }) => (
          <li key={id}>
            <Link to={`/w/${ws}/issues/${id}`}>{title}</Link>
          </li>
        ))}
      </ul>
    </>
  );
}

/** One instance for each workspace and id, with a stored entry of its own. */
export const Widget = inject([Workspace, param("id")], () =>
  Modulist({ name: "board.widget", model, persist: {}, views: WidgetView }, [persist]),
);
