import { expect } from "chai";
import { Modulist, ModulistError } from "redux-modulist";

/** Runs `work`, which must throw a ModulistError with these fields, and with each text in its message. */
export function refusal(work, fields, ...texts) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof ModulistError)) throw error;
    expect(error, error.message).to.deep.include(fields);
    if (process.env.NODE_ENV !== "production") expect(error.fix).to.not.equal("");
    for (const text of [error.code, error.fix, ...texts]) expect(error.message).to.include(text);
    return error;
  }
  return expect.fail(`Nothing was thrown, but ${fields.code} was expected.`);
}

/** A module with a `count` and an `add` action. */
export const counter = (name, config = {}) =>
  Modulist({
    name,
    model: Modulist.model({
      initialState: { count: 0 },
      reducers: { add: (state, { payload = 1 }) => void (state.count += payload) },
    }),
    ...config,
  });
