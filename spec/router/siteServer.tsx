// Runs in a process of its own, so that it has no window.
import { createServer } from "node:http";
import { renderToString } from "react-dom/server";
import { StaticRouter } from "react-router";
import { createApp, provideValue } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Fetch, modules, Root } from "./site.js";

/** Or a busy machine makes Redux Toolkit warn. */
const untimed = { warnAfter: Infinity };

const server = createServer(async ({ url, headers }, response) => {
  const fetched = [];
  const fetch = async (id) => {
    fetched.push(id);
    if (id === "broken") throw new Error("no database");
    return `${id} from the server`;
  };
  const app = createApp({
    modules,
    bindings: [provideValue(Fetch, fetch)],
    middleware: (defaults) => defaults({ immutableCheck: untimed, serializableCheck: untimed }),
    onError() {},
  });
  const { status, redirect } = headers.unprepared ? { status: 200 } : await app.feature(routes).prepare(url);
  const html = renderToString(
    <StaticRouter location={url}>
      <Root app={app} />
    </StaticRouter>,
  );
  response.writeHead(status).end(JSON.stringify({ html, redirect, fetched, snapshot: app.snapshot() }));
  await app.dispose();
});

server.listen(0, "127.0.0.1", () => process.send({ port: server.address().port }));
process.on("disconnect", () => server.close().closeAllConnections());
