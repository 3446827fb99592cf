export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Half the range, as a share of the median. */
export const spread = (values) => (Math.max(...values) - Math.min(...values)) / 2 / median(values);

export const cellOf = (results, name, size, side) =>
  results.cells.find((cell) => cell.case === name && cell.size === size && cell.side === side);

/** The median over the rounds of `time` (microseconds), `heap` (bytes), `selectors` or `renders`. */
export function figureOf(cell, measure = "time") {
  const values = cell?.rounds.flatMap((round) => round[measure] ?? []);
  return values?.length && !cell.stopped ? median(values) : undefined;
}
