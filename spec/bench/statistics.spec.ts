import { expect } from "chai";
import { compare, intervalOf } from "../../bench/statistics.js";

const cellWith = (...times) => ({ rounds: times.map((time) => ({ time })) });
const upTo = (length) => Array.from({ length }, (_, at) => length - at);

describe("the benchmark's statistics", () => {
  it("find two equal sides equal, although the machine changed speed between them once", () => {
    expect(compare(cellWith(1, 1, 2, 2, 2), cellWith(1, 1, 1, 2, 2)).value).to.equal(1);
  });

  it("compare only the rounds that both sides ran", () => {
    const [few, many] = [cellWith(20, 40), cellWith(1, 2, 100, 100, 100)];
    expect(compare(few, many).value).to.equal(20);
    expect(compare(many, few).value).to.equal(1 / 20);
  });

  it("give no ratio for a side that is missing, was stopped or lacks the measure", () => {
    const ours = cellWith(1);
    expect(compare(undefined, ours)).to.eql({});
    expect(compare(ours, { ...cellWith(1), stopped: "failed" })).to.eql({});
    expect(compare(ours, ours, "heap")).to.eql({});
  });

  it("take a median's interval at the ranks of the sign test", () => {
    expect(intervalOf(upTo(5))).to.equal(undefined);
    expect(intervalOf(upTo(6))).to.eql([1, 6]);
    expect(intervalOf(upTo(21))).to.eql([6, 16]);
    expect(intervalOf(upTo(100))).to.eql([40, 61]);
  });
});
