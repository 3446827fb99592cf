// React Router needs this at import, and Jest's jsdom lacks it. No other entry does.
import { TextEncoder } from "node:util";

if (!("TextEncoder" in globalThis)) Object.assign(globalThis, { TextEncoder });
