import { expectTypeOf } from "expect-type";
import { createApp, fromReducer, inject, Modulist } from "redux-modulist";

// A generic call in the list, and a factory that takes no parameter.
const Page = inject([fromReducer("count", (state: number = 0) => state)], () => Modulist({ name: "page" }));
expectTypeOf(createApp({ modules: [Page] }).get(Page).name).toEqualTypeOf<"page">();
