import { setTimeout as nextTask } from "node:timers/promises";
import { createApp, Modulist, watchers } from "redux-modulist";

// After each action the selector reads the other key, which then holds a new object.
const reducer = {
  turn: (turn = 0, { type }) => (type === "turn" ? turn + 1 : turn),
  0: (state = {}, { type }) => (type === "turn" ? {} : state),
  1: (state = {}, { type }) => (type === "turn" ? {} : state),
};
const read = [];
const pair = [(root) => root[root.turn % 2], (value) => void read.push(new WeakRef(value))];
const Spy = () => Modulist({ name: "spy", watchers: () => ({ pair }) }, [watchers]);
const app = createApp({ modules: [Spy], reducer });
await app.start();

for (let turn = 0; turn < 100; turn++) app.store.dispatch({ type: "turn" });
await nextTask();
globalThis.gc();
console.log(JSON.stringify({ read: read.length, retained: read.filter((each) => each.deref()).length }));
await app.dispose();
