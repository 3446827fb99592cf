import { useActions, useModuleState, type InstanceOf } from "redux-modulist";
import type { Filter } from "./index.js";

const choices: ("all" | "open" | "done")[] = ["all", "open", "done"];

export function FilterBar({ Module }: { Module: InstanceOf<typeof Filter> }) {
  const { show } = useModuleState(Module);
  const { setShow } = useActions(Module);
  return (
    <div className="filter" role="radiogroup" aria-label="Show">
      {choices.map((choice) => (
        <label key={choice}>
          <input
            type="radio"
            name={Module.instance}
            checked={show === choice}
            onChange={() => setShow(choice)}
          />
          {choice}
        </label>
      ))}
    </div>
  );
}
