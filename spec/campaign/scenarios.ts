import fc from "fast-check";

/** Where a module's code runs. At each, a scenario can throw a fault or call back into the app. */
export const SITES = [
  ...["import", "factory", "add", "undoAdd", "start", "undoStart", "reset", "destroy"],
  ...["willStart", "init", "didStart", "stop", "saga", "middleware", "subscriber", "onError", "onStatus"],
];
/** Factories have no side effects. */
const CALLERS = SITES.filter((site) => !["import", "factory"].includes(site));
const THROWERS = SITES.filter((site) => !["middleware", "subscriber", "onError"].includes(site));

const index = fc.nat(11);
const rarely = (oneIn) => fc.nat(oneIn - 1).map((n) => n === oneIn - 1);
const key = fc.constantFrom(undefined, undefined, undefined, "a", "__proto__");

const blueprint = fc.record({
  service: rarely(3),
  /** These two count for a service only. */
  isClass: fc.boolean(),
  hasHooks: fc.boolean(),
  lazy: rarely(4),
  disabled: rarely(16),
  listed: rarely(4),
  retain: fc.constantFrom(undefined, undefined, true, false),
  slow: fc.subarray(["willStart", "init", "didStart", "stop", "destroy"]),
  needs: fc.array(
    fc.record({ on: index, how: fc.constantFrom("required", "required", "optional", "own", "keyed") }),
    { maxLength: 3 },
  ),
});

const step = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields });
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const call = weighted(
  [12, step("load", { at: index, key })],
  [4, step("loadList", { members: fc.array(fc.record({ at: index, key }), { maxLength: 4 }) })],
  [10, step("release", { at: index })],
  [5, step("replace", { at: index })],
  [2, step("reset", { at: fc.option(index, { nil: undefined }), key })],
  [2, step("resetList", { list: fc.constantFrom("only", "except"), ats: fc.array(index, { maxLength: 2 }) })],
  [5, step("dispatch", { at: index })],
  [3, step("start")],
  [1, step("dispose")],
);

const command = weighted(
  [12, call],
  [4, step("fault", { site: fc.constantFrom(...THROWERS), skip: fc.nat(2) })],
  [
    4,
    step("reenter", {
      site: fc.constantFrom(...CALLERS),
      skip: fc.nat(2),
      calls: fc.array(call, { minLength: 1, maxLength: 3 }),
    }),
  ],
  [4, step("resume", { at: index })],
  [2, step("drain")],
);

export const scenario = fc.record({
  blueprints: fc.array(blueprint, { minLength: 1, maxLength: 6, size: "max" }),
  started: fc.nat(4).map((n) => n < 4),
  // A hasty step is followed by the next one in the same tick.
  steps: fc.array(fc.record({ command, hasty: rarely(3) }), { maxLength: 40, size: "max" }),
});

/** Makes the graph acyclic, and keeps out of `modules` what `createApp` would refuse. */
export function tidy(blueprints) {
  const plans: any[] = [];
  for (const [at, given] of blueprints.entries()) {
    const unique = new Map<number, string>(at ? given.needs.map(({ on, how }) => [on % at, how]) : []);
    const needs = [...unique].map(([on, how]) => ({
      on,
      how: how === "own" && given.service ? "keyed" : how,
    }));
    const disabled = given.disabled && !given.service;
    const blocked = needs.some(
      ({ on, how }) => how !== "optional" && (plans[on].lazy || plans[on].disabled || plans[on].blocked),
    );
    plans.push({ ...given, at, needs, disabled, blocked, listed: given.listed && !blocked });
  }
  return plans;
}
