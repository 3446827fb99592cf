// Runs in a process of its own, with no window: React's streaming and browser renderers cannot share one.
import { createServer } from "node:http";
import { renderToPipeableStream, renderToString } from "react-dom/server";
import { AppProvider, createApp, serializeSnapshot } from "redux-modulist";
import { modules, Page, preloaded, slowImport } from "./site.js";

/** Or a busy machine makes Redux Toolkit warn. */
const untimed = { warnAfter: Infinity };

async function respond(request, response) {
  const { by, extra, count } = JSON.parse(new URL(request.url, "http://localhost").searchParams.get("page"));
  const app = createApp({
    modules,
    middleware: (all) => all({ immutableCheck: untimed, serializableCheck: untimed }),
    onError: (error) => process.send({ code: error.code }),
  });
  response.on("close", () => app.dispose());
  await app.start();
  for (const ref of preloaded) app.store.dispatch((await app.load(ref)).module.actions.setCount(count));
  await app.settle();

  const tree = (
    <div id="root">
      <AppProvider app={app}>
        <Page extra={extra} />
      </AppProvider>
    </div>
  );
  const script = () =>
    `<script id="snapshot" type="application/json">${serializeSnapshot(app.snapshot())}</script>`;
  if (by === "string") return response.end(renderToString(tree) + script());
  const early = by === "onShellReady" && script();
  const stream = renderToPipeableStream(tree, {
    [by]() {
      response.write(early || script());
      stream.pipe(response);
    },
  });
}

const server = createServer(respond).listen(0, "127.0.0.1", () => process.send(server.address()));
process.on("message", slowImport.open);
process.on("disconnect", () => server.close().closeAllConnections());
