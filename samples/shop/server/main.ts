import { join } from "node:path";
import { startServer } from "./server.js";
import { readSite } from "./site.js";

const { PORT = "4173", SHOP_FLAGS = "wishlist" } = process.env;

const settings = {
  flags: SHOP_FLAGS.split(",").filter(Boolean),
  plugins: [{ id: "care", url: "/plugins/care.js" }],
};

try {
  const { origin } = await startServer(readSite(join(import.meta.dirname, "..")), settings, Number(PORT));
  console.log(`The shop is open at ${origin}`);
} catch (error) {
  console.error(`The shop cannot open on port ${PORT}. Set PORT to a free one, or to 0.\n${String(error)}`);
  process.exitCode = 1;
}
