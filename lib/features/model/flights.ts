interface Keyed {
  key?: string | undefined;
}

/** The calls of one effect that are in flight in one store, oldest first. No operation grows with their number. */
export interface Flights<Call> {
  all: ReadonlySet<Call>;
  ofKey: (key: string | undefined) => ReadonlySet<Call>;
  add: (call: Call) => void;
  remove: (call: Call) => void;
  /** The call of this key whose turn comes last. */
  lastInTurn: Map<string | undefined, Call>;
}

const NONE: ReadonlySet<never> = /* @__PURE__ */ new Set();

export function createFlights<Call extends Keyed>(): Flights<Call> {
  /** A call's key is forgotten at a reset, so this notes where it was filed. */
  const keys = new Map<Call, string | undefined>();
  const all = new Set<Call>();
  const byKey = new Map<string | undefined, Set<Call>>();
  const lastInTurn: Flights<Call>["lastInTurn"] = new Map();
  return {
    all,
    lastInTurn,
    ofKey: (key) => byKey.get(key) ?? NONE,
    add(call) {
      all.add(call);
      keys.set(call, call.key);
      byKey.set(call.key, (byKey.get(call.key) ?? new Set<Call>()).add(call));
    },
    remove(call) {
      if (!all.delete(call)) return;
      const key = keys.get(call);
      keys.delete(call);
      if (byKey.get(key)?.delete(call) && !byKey.get(key)?.size) byKey.delete(key);
      if (lastInTurn.get(key) === call) lastInTurn.delete(key);
    },
  };
}
