/**
 * The app that every side builds: `size` counters, each after the first three with three dependencies.
 * Grouped, they are split into about √size groups; otherwise every name is a key of the root.
 */
export function planApp(size, grouped) {
  const width = Math.ceil(Math.sqrt(size));
  return Array.from({ length: size }, (_, index) =>
    planModule(index, grouped ? `g${Math.floor(index / width)}` : undefined),
  );
}

export function planModule(index, group) {
  const key = `m${index}`;
  const first = Math.floor(index / 4);
  const path = group ? [group, key] : [key];
  return { index, key, group, path, needs: index < 3 ? [] : [first, first + 1, first + 2] };
}

/** Every module once, in one scattered order, so that no side gains from neighbours that follow each other. */
export function inTurn(plan) {
  const placeOf = ({ index }) => Math.imul(index + 1, 0x9e3779b1) >>> 0;
  return plan.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** The indexes of the modules whose counts a module's `sum` adds: its own, and those of two dependencies. */
export const spanOf = ({ index, needs }) => [index, ...needs.slice(0, 2)];

/** What that sum should be, given how many actions each module was `sent`. */
export const sumOf = (plan, index, sent) => spanOf(plan[index]).reduce((sum, at) => sum + sent(plan[at]), 0);

/** The modules of each group, by its name. */
export function groupsOf(plan) {
  const groups = new Map();
  for (const entry of plan) if (!groups.get(entry.group)?.push(entry)) groups.set(entry.group, [entry]);
  return [...groups];
}

/** A selector of one counter, as one would write it by hand. */
export const countAt = ([first, second]) =>
  second ? (state) => state[first][second].count : (state) => state[first].count;

/** Throws unless every module has its state, and each has counted exactly the actions that it was sent. */
export function checkCounts(side, state, plan, sent) {
  for (const entry of plan) {
    const found = countAt(side.pathOf?.(entry) ?? entry.path)(state);
    const expected = sent(entry);
    if (found !== expected) throw new Error(`${entry.key} has counted ${found}, not ${expected}.`);
  }
}

/** Adds what some selectors give. It is not memoised, which on so little work would only slow every side. */
export const summing = (selectors, counts) => (state) => {
  counts.selectors++;
  let sum = 0;
  for (const select of selectors) sum += select(state);
  return sum;
};

/** How many of `total` turns fell to a module. */
export const turnsOf = (targets, total) => (entry) =>
  Math.ceil((total - targets.indexOf(entry)) / targets.length);
