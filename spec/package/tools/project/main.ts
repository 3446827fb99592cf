import { scenario } from "./scenario.js";

// A scenario that hangs would otherwise end in silence, as a success.
const limit = setTimeout(() => {
  throw new Error("The scenario did not end.");
}, 60_000);

void scenario().then((verdict) => {
  clearTimeout(limit);
  console.log(verdict);
});
