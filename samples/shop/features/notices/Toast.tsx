import { useEffect } from "react";
import { useActions, useModuleState, type InstanceOf } from "redux-modulist";
import type { Notices } from "./index.js";

const SHOWN_FOR = 4000;

export function Toast({ Module }: { Module: InstanceOf<typeof Notices> }) {
  const { latest } = useModuleState(Module);
  const { dismiss } = useActions(Module);

  useEffect(() => {
    if (!latest) return;
    const timer = setTimeout(() => dismiss(), SHOWN_FOR);
    return () => clearTimeout(timer);
  }, [latest, dismiss]);

  // The region is always there, because a screen reader announces only changes to one that it knows.
  return (
    <div className="toast" role="status">
      {latest && <p key={latest.id}>{latest.text}</p>}
    </div>
  );
}
