export { Inspector, type InspectorProps } from "./Inspector.js";
export { toMermaid } from "./toMermaid.js";
export { trace, type TraceEntry } from "./trace.js";
