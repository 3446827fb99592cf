// Sends every import and require() of React to the version installed in this folder.
import Module, { register } from "node:module";
// First, because the hook registered last is asked first.
import "../../spec/support/register.js";
import { isReact } from "./hooks.js";

register("./hooks.js", import.meta.url);

// Node 20 has no public hook for require().
const resolveFilename = Module._resolveFilename;
Module._resolveFilename = (request, parent, isMain, options) =>
  resolveFilename.call(
    Module,
    request,
    parent,
    isMain,
    isReact(request) ? { paths: [import.meta.dirname] } : options,
  );
