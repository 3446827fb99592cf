const assert = require("node:assert/strict");
const { entries: required } = require("./entries.js");

for (const [name, entry] of Object.entries(required)) {
  import(name).then((imported) => {
    for (const key of Object.keys(imported)) assert.equal(entry[key], imported[key], `${key} of ${name}`);
  });
}
