// The control: it keeps every export, so each rule about unused code must find something in its bundle.
import * as main from "redux-modulist";

const tools = import.meta.glob("../dist/size/{testing,inspector}/index.js", { eager: true });
globalThis.kept = [main, tools];
