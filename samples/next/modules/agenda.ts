import { inject, Modulist } from "redux-modulist";
import { Source, type Talk } from "./source";

export default inject([Source], (source) =>
  Modulist({
    name: "agenda",
    model: Modulist.model({
      initialState: { talks: [] as Talk[], room: "" },
      effects: { fetch: async () => ({ talks: await source.talks() }) },
    }),
    lifecycle: ({ actions }) => ({
      init: ({ hydrated, dispatch }) => hydrated || dispatch(actions.fetch()),
    }),
  }),
);
