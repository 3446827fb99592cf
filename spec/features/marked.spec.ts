import { expect } from "chai";
import { marked, middleware, Modulist } from "redux-modulist";
import { observedApp } from "./optIn.js";

describe("marked", () => {
  it("gives its id to match, so that one function serves several marks", () => {
    const heard = [];
    const bySuffix = ({ type }, id) => type.endsWith(`:${id}`);
    const note = (id) => marked(id, () => (next) => (action) => (heard.push(id), next(action)), bySuffix);
    const Marks = () => Modulist({ name: "marks", middleware: () => [note("a"), note("b")] }, [middleware]);
    observedApp({ modules: [Marks] }).send("x:b");
    expect(heard).to.eql(["b"]);
  });
});
