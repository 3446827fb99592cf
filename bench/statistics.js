const sort = (values) => values.toSorted((a, b) => a - b);

export function median(values) {
  const sorted = sort(values);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Half the range, as a share of the median. */
export const spread = (values) => (Math.max(...values) - Math.min(...values)) / 2 / median(values);

/**
 * Two of the values, between which the true median lies with a chance of at least 95%, whatever their distribution.
 * Each value is as likely to fall below it as above, so their number below it is binomial. Under six values give none.
 */
export function intervalOf(values) {
  const { length } = values;
  let rank = 0;
  let logChance = -length * Math.LN2;
  for (let tail = Math.exp(logChance); tail <= 0.025; tail += Math.exp(logChance)) {
    rank++;
    logChance += Math.log((length - rank + 1) / rank);
  }
  const sorted = sort(values);
  return rank ? [sorted[rank - 1], sorted[length - rank]] : undefined;
}

export const cellOf = (results, name, size, side) =>
  results.cells.find((cell) => cell.case === name && cell.size === size && cell.side === side);

const valuesOf = (cell, measure) =>
  !cell || cell.stopped ? [] : cell.rounds.flatMap((round) => round[measure] ?? []);

/** The median over the rounds of `time` (microseconds), `heap` (bytes), `selectors` or `renders`. */
export function figureOf(cell, measure = "time") {
  const values = valuesOf(cell, measure);
  return values.length ? median(values) : undefined;
}

/**
 * One cell as a multiple of another: the median of the ratios within each round that both ran, and its interval.
 * A machine's speed drifts, so two medians may come from different speeds. One round's processes run back to back.
 */
export function compare(cell, base, measure = "time") {
  const bases = valuesOf(base, measure);
  const ratios = valuesOf(cell, measure)
    .slice(0, bases.length)
    .map((value, round) => value / bases[round]);
  return ratios.length ? { value: median(ratios), interval: intervalOf(ratios) } : {};
}
