// After a render that ends in text, React 18.0's renderToString puts a stray comment at the start of the next one.
const { createElement } = require("react");
const { renderToString } = require("react-dom/server");

exports.mochaHooks = { beforeEach: () => void renderToString(createElement("p")) };
