import type { UnknownAction } from "redux";

/** An app that is never started must not collect actions for ever. */
const LIMIT = 10_000;

/** The actions from one moment on. */
export interface Recording {
  hasActions: () => boolean;
  /** Ends it. Gives nothing if there were too many. */
  end: () => UnknownAction[] | undefined;
}

/** One list for all modules that are waiting for their read, so that a dispatch costs the same however many they are. */
export interface ActionLog {
  record: () => Recording;
  isRecording: () => boolean;
  /** Returns the function that takes the action out again. */
  note: (action: UnknownAction) => () => void;
}

export function createActionLog(): ActionLog {
  let actions: (UnknownAction | undefined)[] = [];
  let recordings = 0;
  return {
    record() {
      const [list, from] = [actions, actions.length];
      let ended: { result: UnknownAction[] | undefined } | undefined;
      recordings++;
      return {
        hasActions: () => (ended ? !!ended.result?.length : list.length > from && list.length < LIMIT),
        end() {
          if (ended) return ended.result;
          ended = { result: list.length < LIMIT ? list.slice(from).filter((each) => !!each) : undefined };
          if (!--recordings) actions = [];
          return ended.result;
        },
      };
    },
    isRecording: () => recordings > 0 && actions.length < LIMIT,
    note(action) {
      const list = actions;
      const at = list.push(action) - 1;
      return () => void (list[at] = undefined);
    },
  };
}
