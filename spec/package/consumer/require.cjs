const runGraph = require("./graph.cjs");

runGraph(require("redux-modulist"), require("@reduxjs/toolkit")).then(console.log);
