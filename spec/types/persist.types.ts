import * as devalue from "devalue";
import { expectTypeOf } from "expect-type";
import { del, get, set } from "idb-keyval";
import { createApp, Modulist, type Serializer } from "redux-modulist";
import { persist } from "redux-modulist/persist";

const model = Modulist.model({ initialState: { lines: [] as string[], coupon: "" } });

// `pick`, `migrate` and `legacy` are typed from the model.
Modulist({ name: "cart", model, persist: {} }, [persist]);
Modulist(
  {
    name: "cart",
    model,
    persist: {
      pick: ["lines"],
      version: 2,
      migrate(stored, from) {
        expectTypeOf(stored).toEqualTypeOf<unknown>();
        expectTypeOf(from).toEqualTypeOf<number>();
        return { lines: [String(stored)] };
      },
      legacy: { key: "cart", parse: (text) => ({ lines: text.split(",") }) },
    },
  },
  [persist],
);
Modulist(
  { name: "cart", model, persist: { migrate: (old: { items: string[] }) => ({ lines: old.items }) } },
  [persist],
);
Modulist({ name: "cart", model, persist: (Module) => ({ pick: Module.key ? ["lines"] : ["coupon"] }) }, [
  persist,
]);
Modulist({ name: "cart", model: Modulist.model({ initialState: { a: 1 } }), persist: { pick: ["a"] } }, [
  persist,
]);
// @ts-expect-error -- No such key.
Modulist({ name: "cart", model, persist: { pick: ["line"] } }, [persist]);
// @ts-expect-error -- The lines are strings.
Modulist({ name: "cart", model, persist: { migrate: () => ({ lines: [1] }) } }, [persist]);

// The usual storages and serializers fit as they are.
expectTypeOf(devalue).toExtend<Serializer>();
persist.with({ storage: sessionStorage, serializer: JSON });
const configured = persist.with({
  storage: { getItem: get, setItem: set, removeItem: del },
  serializer: devalue,
});
expectTypeOf(
  createApp({ features: [configured] })
    .feature(persist)
    .flush(),
).toEqualTypeOf<Promise<void>>();
