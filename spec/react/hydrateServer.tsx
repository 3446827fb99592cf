// Runs in a process of its own, with no window. It answers the props of a site with its HTML.
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { renderToPipeableStream } from "react-dom/server";
import { Site } from "./hydrateSite.js";

process.on("message", (props) => {
  const stream = renderToPipeableStream(<Site {...props} />, {
    onAllReady: () => text(stream.pipe(new PassThrough())).then((html) => process.send(html)),
    onShellError: (error) => process.send(String(error)),
  });
});
process.send("ready");
