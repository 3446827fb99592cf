function intoDictionary(source, keys) {
  const copy = Object.create(null);
  for (const key of keys) copy[key] = source[key];
  return Object.setPrototypeOf(copy, Object.prototype);
}

function intoLiteral(source, keys) {
  const copy = {};
  for (const key of keys) copy[key] = source[key];
  return copy;
}

const COPIES = [
  (source) => ({ ...source }),
  (source) => Object.assign({}, source),
  intoLiteral,
  intoDictionary,
];

/** Times each way to copy a plain object like this one, always from the last copy, and gives the fastest. */
export function fastestCopy(object) {
  const keys = Object.keys(object);
  const timeOf = (copy) => {
    let best = Infinity;
    let last = object;
    for (let batch = 0; batch < 6; batch++) {
      const start = performance.now();
      for (let done = 0; done < 10_000; done += keys.length) last = copy(last, keys);
      best = Math.min(best, performance.now() - start);
    }
    return best;
  };
  const times = COPIES.map(timeOf);
  return COPIES[times.indexOf(Math.min(...times))];
}
