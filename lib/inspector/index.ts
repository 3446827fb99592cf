export { Inspector, type InspectorProps } from "./Inspector.js";
export { toMermaid } from "./toMermaid.js";
