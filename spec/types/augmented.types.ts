import { expectTypeOf } from "expect-type";
import { defineFeature, Modulist, type KindTypes } from "redux-modulist";

interface TaskTypes extends KindTypes {
  declaration: (Module: this["module"]) => Promise<void>;
}

export const task = defineFeature<"task", Promise<void>, unknown, TaskTypes>({ feature: "task" });
export const flags = defineFeature<"flags", Record<string, boolean>>({ feature: "flags" });

declare module "redux-modulist" {
  interface AppFeatures {
    task: typeof task;
    flags: typeof flags;
  }
  interface HookParams {
    log: (line: string) => void;
  }
}

// The app's kinds need not be listed.
const shop = Modulist({
  name: "shop",
  model: Modulist.model({ initialState: { open: false } }),
  flags: { beta: true },
  task: async (Module) => {
    expectTypeOf(await Promise.resolve(Module.selectors.open({}))).toEqualTypeOf<boolean>();
  },
  lifecycle: () => ({
    init({ log, showStatus }) {
      expectTypeOf(log).toEqualTypeOf(showStatus);
    },
  }),
});
expectTypeOf(shop.flags.beta).toExtend<boolean>();
expectTypeOf(Modulist({ name: "bare" })).not.toHaveProperty("flags");

// @ts-expect-error A flag is a boolean.
Modulist({ name: "shop", flags: { beta: 1 } });
