"use client";
import { useActions, useModule, useModuleState } from "redux-modulist";
import { Saved } from "@/modules/saved";
import type { Talk } from "@/modules/source";

export function SavedCount() {
  const { ids } = useModuleState(useModule(Saved));
  return <span role="status">{ids.length} saved</span>;
}

export function SaveButton({ talk }: { talk: Talk }) {
  const saved = useModule(Saved);
  const isSaved = useModuleState(saved, ({ ids }) => ids.includes(talk.id));
  const { toggle } = useActions(saved);
  return (
    <button aria-label={`Save ${talk.title}`} aria-pressed={isSaved} onClick={() => toggle(talk.id)}>
      {isSaved ? "Saved" : "Save"}
    </button>
  );
}
