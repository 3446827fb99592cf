import { useActions, useModuleState, type InstanceOf } from "redux-modulist";
import type { Adder } from "./index.js";

export function AdderForm({ Module, label }: { Module: InstanceOf<typeof Adder>; label: string }) {
  const { draft } = useModuleState(Module);
  const { setDraft, submitted } = useActions(Module);
  return (
    <form
      className="adder"
      onSubmit={(event) => {
        event.preventDefault();
        if (draft.trim()) submitted(draft.trim());
      }}
    >
      <input
        type="text"
        aria-label={label}
        placeholder="What needs doing?"
        autoComplete="off"
        value={draft}
        onChange={(event) => setDraft(event.target.value)}
      />
      <button>Add</button>
    </form>
  );
}
