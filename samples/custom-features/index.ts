import { createApp, provideValue } from "redux-modulist";
import { Notes, save } from "./notes.js";
import { serveNotes } from "./server.js";
import { BaseUrl, Storage } from "./services.js";

const server = await serveNotes();
const stored = new Map<string, string>();
const app = createApp({
  modules: [Notes],
  bindings: [
    provideValue(BaseUrl, server.url),
    provideValue(Storage, { setItem: (key, value) => stored.set(key, value) }),
  ],
});
await app.start();

const { actions, values } = app.bind(Notes);
actions.write("Buy milk");
await app.store.dispatch(save(app.get(Notes), values.draft));
console.log(values.count, values.items); // 1 [ 'Buy milk' ]
console.log(stored.get("last note")); // "Buy milk"

await app.store.dispatch(save(app.get(Notes), values.draft));
console.log(values.problem); // A note needs some text.

await app.dispose();
await server.close();
