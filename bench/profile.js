import { writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

/** Profiles `work` into `file`, and prints where the time went inside the timed `spans`. */
export async function profile(work, spans, file) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 200 });
  await session.post("Profiler.start");
  const result = await work();
  const { profile } = await session.post("Profiler.stop");
  writeFileSync(file, JSON.stringify(profile));
  process.stderr.write(summarize(profile, spans));
  return result;
}

function placeOf({ url, functionName }) {
  const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1].replace(/^@inversifyjs.*/, "inversify");
  return name ?? (url.replace(/.*\/dist\//, "lib/").replace(/.*\/bench\//, "bench/") || functionName);
}

function summarize({ nodes, samples, timeDeltas, startTime }, spans) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  for (const node of nodes) for (const id of node.children ?? []) byId.get(id).parent = node;
  const labelOf = ({ callFrame: frame }) =>
    `${frame.functionName || "(anonymous)"}  ${frame.url && `${placeOf(frame)}:${frame.lineNumber + 1}`}`;
  const [places, own, inclusive] = [new Map(), new Map(), new Map()];
  const add = (tally, key) => tally.set(key, (tally.get(key) ?? 0) + 1);

  let [now, next, total] = [startTime, 0, 0];
  samples.forEach((id, index) => {
    now += timeDeltas[index];
    while (spans[next] && Number(spans[next].to) / 1000 < now) next++;
    if (!spans[next] || Number(spans[next].from) / 1000 > now) return;
    const node = byId.get(id);
    const stack = new Set();
    for (let at = node; at; at = at.parent)
      if (placeOf(at.callFrame).startsWith("lib/")) stack.add(labelOf(at));
    total++;
    add(places, placeOf(node.callFrame));
    add(own, labelOf(node));
    for (const label of stack) add(inclusive, label);
  });

  const list = (title, tally, length) => [
    `\n${title}`,
    ...[...tally]
      .sort((a, b) => b[1] - a[1])
      .slice(0, length)
      .map(([label, count]) => `${((100 * count) / total).toFixed(1).padStart(6)}%  ${label}`),
  ];
  return [
    `${total} samples in the timed code. Line numbers are those of dist/.`,
    ...list("Own time by file or package", places, 10),
    ...list("Own time by function", own, 14),
    ...list("Our functions, with all that they call", inclusive, 18),
    "",
  ].join("\n");
}
