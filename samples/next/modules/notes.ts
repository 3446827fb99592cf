import { Modulist } from "redux-modulist";

/** It is in no snapshot: the component that shows it loads it. */
export default () => Modulist({ name: "notes", model: Modulist.model({ initialState: { text: "" } }) });
