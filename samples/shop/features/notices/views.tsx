import { useEffect } from "react";
import { useActions, useValues, type InstanceOf } from "redux-modulist";
import type { Notices } from "./index.js";

const SHOWN_FOR = 4000;

interface Props {
  Module: InstanceOf<typeof Notices>;
}

export function Toast({ Module }: Props) {
  const { latest } = useValues(Module);
  const { setLatest } = useActions(Module);

  useEffect(() => {
    if (!latest) return;
    const timer = setTimeout(() => setLatest(null), SHOWN_FOR);
    return () => clearTimeout(timer);
  }, [latest, setLatest]);

  // The region is always there, because a screen reader announces only changes to one that it knows.
  return (
    <div className="toast" role="status">
      {latest && <p key={latest.id}>{latest.text}</p>}
    </div>
  );
}

export function Warnings({ Module }: Props) {
  const { warnings } = useValues(Module);
  const { setWarnings } = useActions(Module);
  if (!warnings.length) return null;
  return (
    <div className="warnings problem spread" role="alert">
      <div>
        {warnings.map((text) => (
          <p key={text}>{text}</p>
        ))}
      </div>
      <button className="button quiet small" onClick={() => setWarnings([])}>
        Dismiss
      </button>
    </div>
  );
}
