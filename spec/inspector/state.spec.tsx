import { fireEvent } from "@testing-library/react";
import { expect } from "chai";
import { Map as ImmutableMap } from "immutable";
import { createApp, Modulist } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { find, inspect, press, select } from "./screen.js";

describe("state in the inspector", () => {
  useDom();
  const text = () => find("State").textContent!;
  const expand = () =>
    find("State")
      .querySelectorAll("[aria-expanded=false]")
      .forEach((row) => fireEvent.click(row));

  function show(value: unknown) {
    const Odd = () => Modulist({ name: "odd", reducers: (state = { value }) => state });
    inspect(
      createApp({
        modules: [Odd],
        middleware: (all) => all({ serializableCheck: false, immutableCheck: false }),
      }),
    );
    select("odd");
    expand();
  }

  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  class Money {
    cents = 5;
  }
  const broken = {
    get total() {
      throw new Error("no total");
    },
  };

  for (const [value, expected] of [
    [10n, "value: 10n"],
    [undefined, "value: undefined"],
    [Symbol("s"), "value: Symbol(s)"],
    [function save() {}, "value: ƒ save()"],
    [new Date(0), "Date 1970-01-01"],
    [new Date(NaN), "Date (invalid)"],
    [new Map([[{ id: 1 }, "a"]]), '{id}: "a"'],
    [new Set(["a"]), 'Set(1)0: "a"'],
    [new Uint8Array([7]), "Uint8Array(1)0: 7"],
    [ImmutableMap({ a: 1 }), "(1)a: 1"],
    [new Money(), "Money {cents}cents: 5"],
    [Object.assign(Object.create(null), { a: 1, b: 2, c: 3, d: 4 }), "{a, b, c, …}"],
    [broken, "total: Error: no total"],
    [[proxy], "0: (unreadable)"],
  ] as [unknown, string][]) {
    it(`shows ${expected}`, () => {
      show(value);
      expect(text()).to.include(expected);
    });
  }

  it("opens a cycle one level at a time, and closes it again", () => {
    const loop: any = {};
    loop.self = loop;
    show(loop);
    expand();
    expect(text().match(/self:/g)).to.have.length(2);
    press(/^value:/);
    expect(text()).not.to.include("self:");
  });

  it("shows a million items a page at a time, and cuts long text", () => {
    show(Array.from({ length: 1e6 }, (_, at) => at || "x".repeat(1e6)));
    expect(text().length).to.be.below(1500);
    press("Show more (999950 left)");
    expect(text()).to.include("99: 99Show more (999900 left)");
  });
});
