export { useAsset } from "./assets/react.js";
export { listeners, type Listen, type ListenerTypes } from "./listeners/index.js";
