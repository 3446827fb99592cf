import { createRequire } from "node:module";
import { expect } from "chai";
import * as devalue from "devalue";
import { parseSnapshot, serializeSnapshot } from "redux-modulist";
import { failure, throwing } from "./support.js";

const { JSDOM } = createRequire(import.meta.url)("jsdom");

const withValue = (value) => ({ version: 1, state: { page: { value } }, loaded: [] });
const hostile = `</script><script>window.ran = true</script><!-- <script> \\< &amp; "\u2028\u2029\r\n\0\ud800`;

const serializers = {
  JSON,
  devalue,
  "a serializer whose text is not JSON": {
    stringify: (value) => `<v1>${JSON.stringify(value)}`,
    parse: (text) => JSON.parse(text.slice(4)),
  },
  "a serializer whose text is a JSON string": {
    stringify: (value) => JSON.stringify(JSON.stringify(value)),
    parse: (text) => JSON.parse(JSON.parse(text)),
  },
};

describe("a snapshot's text", () => {
  it("carries a Date, a Map and a BigInt through devalue", () => {
    const snapshot = withValue([new Date(5), new Map([["a", 1n]]), NaN, undefined]);
    expect(parseSnapshot(serializeSnapshot(snapshot, devalue), devalue)).to.eql(snapshot);
  });

  it("can be read by the serializer alone, if that writes JSON", () => {
    const snapshot = withValue([new Date(5), hostile]);
    expect(devalue.parse(serializeSnapshot(snapshot, devalue))).to.eql(snapshot);
  });

  it("is JSON with no serializer, also as the callback of map", () => {
    const snapshots = [withValue(1), withValue(2)];
    expect(snapshots.map(serializeSnapshot).map(parseSnapshot)).to.eql(snapshots);
  });

  for (const [name, serializer] of Object.entries(serializers)) {
    it(`comes whole out of a script element with ${name}, and runs nothing`, () => {
      const snapshot = withValue({ [hostile]: hostile });
      const text = serializeSnapshot(snapshot, serializer);
      const html = `<script id="data" type="application/json">\n  ${text}\n</script><script>value = ${text}</script><p>`;
      const { window } = new JSDOM(Buffer.from(`<meta charset="utf-8">${html}`), {
        runScripts: "dangerously",
      });
      expect(parseSnapshot(window.data.textContent, serializer)).to.eql(snapshot);
      expect(parseSnapshot(JSON.stringify(window.value), serializer)).to.eql(snapshot);
      expect([window.ran, window.document.querySelectorAll("script, p").length]).to.eql([undefined, 3]);
      window.close();
    });
  }

  const snapshot = withValue(1);
  for (const [title, use, code, problem] of [
    [
      "a Date and no serializer",
      () => serializeSnapshot(withValue(new Date())),
      "BAD_SNAPSHOT",
      "serializer",
    ],
    [
      "a serializer that throws",
      () => serializeSnapshot(snapshot, { stringify: throwing("no") }),
      "BAD_SNAPSHOT",
      "no",
    ],
    [
      "a serializer that gives no text",
      () => serializeSnapshot(snapshot, { stringify: () => 1 }),
      "BAD_ARGUMENT",
      "not text",
    ],
    [
      "a function as the serializer",
      () => serializeSnapshot(snapshot, devalue.stringify),
      "BAD_ARGUMENT",
      "no stringify",
    ],
    ["a serializer with no parse", () => parseSnapshot("{}", {}), "BAD_ARGUMENT", "no parse"],
    ["null as the text", () => parseSnapshot(null), "BAD_ARGUMENT", "got null"],
    ["text that is cut off", () => parseSnapshot('{"version":1'), "BAD_SNAPSHOT", "cannot be read"],
    [
      "another serializer's text",
      () => parseSnapshot(serializeSnapshot(snapshot, devalue)),
      "BAD_SNAPSHOT",
      "not an object",
    ],
  ]) {
    it(`is refused for ${title}`, async () => {
      const error = await failure(use);
      expect(error.code).to.equal(code);
      expect(error.message).to.include(problem);
    });
  }
});
