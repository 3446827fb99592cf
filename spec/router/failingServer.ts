// Prepares a page whose effect fails, and prints what the visitor and the server get to see.
import { createApp, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";

const model = Modulist.model({
  initialState: {},
  effects: { fetch: () => Promise.reject(new Error("password=1")) },
});
const pages = ({ actions }) => [
  { path: "/", element: null, enter: ({ dispatch }) => dispatch(actions.fetch()) },
];
const heard = [];
const app = createApp({
  modules: [() => Modulist({ name: "site", model, routes: pages }, [routes])],
  onError: (error) => heard.push((error as Error).message),
});
await app.feature(routes).prepare("/");
console.log(JSON.stringify({ page: JSON.stringify([app.snapshot(), app.store.getState()]), heard }));
