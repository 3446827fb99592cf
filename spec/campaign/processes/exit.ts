import { createApp, keyed } from "redux-modulist";
import { Busy, keepBusy } from "./busy.js";

const app = createApp({ modules: [Busy] });
const child = app.child();
await Promise.all([app.start(), child.start()]);
await Promise.all([keepBusy(app, Busy), keepBusy(child, keyed(Busy, "a"))]);
void app.settle({ timeout: 3_600_000 });

const timers = () => process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
const before = timers();
await app.dispose();
process.on("exit", () => console.log(JSON.stringify({ before, after: timers() })));
