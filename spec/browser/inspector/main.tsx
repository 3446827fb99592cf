import { createRoot } from "react-dom/client";
import { Inspector } from "redux-modulist/inspector";
import { createDense, createShop } from "../../inspector/apps.js";

const size = Number(new URLSearchParams(location.search).get("modules"));
const app = size ? createDense(size) : createShop().app;
await app.start();
performance.mark("render");
createRoot(document.getElementById("root")!).render(<Inspector app={app} height="calc(100vh - 16px)" />);
