import { expect } from "chai";
import { keyed } from "redux-modulist";
import { checkApp } from "redux-modulist/testing";
import Dashboard, { Plugin } from "../../samples/tracker/board/dashboard.js";
import { Widget } from "../../samples/tracker/board/widget.js";
import Editor from "../../samples/tracker/issues/editor.js";
import List from "../../samples/tracker/issues/list.js";
import { options } from "../../samples/tracker/options.js";

describe("the tracker's graph", () => {
  it("is whole, and keeps to its boundaries", async () => {
    const values = { ws: "website", id: "first", issue: "1" };
    const { instances } = await checkApp(options, {
      also: [Dashboard, Widget, List, Editor, Plugin].map((ref: any) => keyed(ref, values)),
      boundaries: {
        "board.*": ["board.*", "workspace"],
        "issues.*": ["issues.*", "workspace", "session"],
        "plugin.*": ["workspace"],
      },
    });
    expect(instances.map(({ label }) => label)).to.include.members([
      "http",
      "board.widget#id=first&ws=website",
      "plugin.activity#website",
    ]);
  });
});
