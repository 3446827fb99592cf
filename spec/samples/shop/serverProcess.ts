// Runs in a process of its own, because React's streaming and browser renderers cannot share one.
import { format } from "node:util";
import { startServer } from "../../../samples/shop/server/server.js";

const files = new Map([["/assets/shop.js", { type: "text/javascript", body: Buffer.from("// shop") }]]);
const site = { files, script: "/assets/shop.js", styles: [], imports: {} };
const logged: string[] = [];
let server: Awaited<ReturnType<typeof startServer>>;

console.error = console.warn = (...parts: unknown[]) => void logged.push(format(...parts));

process.on("message", async (command) => {
  if (command === "start") server = await startServer(site, { flags: [], plugins: [] }, 0);
  else await server.close();
  process.send!({ origin: server.origin, logged: logged.splice(0) });
});
process.send!("ready");
