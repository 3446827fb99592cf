// Under React Router 6, using `/router` must name the cause.
const { match } = require("node:assert");

async function tryRouter() {
  const { createApp } = await import("redux-modulist");
  const { routes } = await import("redux-modulist/router");
  createApp({ features: [routes] });
}

tryRouter()
  .then(String, String)
  .then((text) => match(text, /needs React Router 7 or 8/));
