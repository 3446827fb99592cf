import { inject, Modulist } from "redux-modulist";
import { Source, type Talk } from "./source";

export default inject([Source], (source) =>
  Modulist({
    name: "details",
    model: Modulist.model({
      initialState: { talk: null as Talk | null, next: null as Talk | null },
      effects: {
        async open(id: string) {
          const talks = await source.talks();
          const at = talks.findIndex((talk) => talk.id === id);
          return { talk: talks[at] ?? null, next: talks[at + 1] ?? null };
        },
      },
    }),
  }),
);
