import * as toolkit from "@reduxjs/toolkit";
import * as library from "redux-modulist";
import runGraph from "./graph.cjs";

runGraph(library, toolkit).then(console.log);
