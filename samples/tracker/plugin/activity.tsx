// It stands for a plug-in from someone else. The dashboard loads it with isolated().
import { inject, Modulist, useActions, useModule, useValues, type ModuleWith } from "redux-modulist";
import { Workspace } from "../core/workspace.js";

const model = Modulist.model({
  initialState: {},
  reducers: {
    crash() {
      throw new Error("The plug-in's reducer has a bug.");
    },
  },
});

function Activity({ Module }: { Module: ModuleWith<typeof model> }) {
  const { events } = useValues(useModule(Workspace));
  const { crash } = useActions(Module);
  return (
    <>
      <h2>Activity</h2>
      <ul className="titles">
        {events.map((text, at) => (
          <li key={at}>{text}</li>
        ))}
        {!events.length && <li>Edit an issue, here or in another tab.</li>}
      </ul>
      <button onClick={() => crash()}>Break this plug-in</button>
    </>
  );
}

export default inject([Workspace], () => Modulist({ name: "plugin.activity", model, views: Activity }));
