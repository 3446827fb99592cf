/**
 * Released specs that assert a fault or a refusal which has since been removed. `npm run test:released` leaves them out.
 * Each key is the end of a spec's full title, and its value says what is true now.
 */
export const RETIRED = {
  "app.child says what to do when a module is read that it does not track": "A child tracks what it uses.",
  "explains a read of parent state that is not tracked": "A scope tracks what it uses.",
  "a model refuses reducers as a function": "A model takes createSlice's `create` notation.",
  "actions refuses no function": "Modulist.actions makes a creator for each name.",
  "gives its hooks a module's parameters, and aborts the signal before stop":
    "A hook's dispatch is a function of its own, so that a restart can cut it off.",
};

/** Warnings of mistakes that released specs make on purpose, and that used to pass silently. */
export const NEW_WARNINGS = ["was dispatched after this instance had left", "Its reducer threw on"];
