import { inject, Modulist } from "redux-modulist";

/** It is in no snapshot: the component that shows it loads it. */
export default inject([], () =>
  Modulist({ name: "notes", model: Modulist.model({ initialState: { text: "" } }) }),
);
