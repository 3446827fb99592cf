import { expectTypeOf } from "expect-type";
import {
  assets,
  createApp,
  listeners,
  marked,
  Modulist,
  useAsset,
  type App,
  type Listen,
} from "redux-modulist";

const model = Modulist.model({ initialState: { count: 0 } });

const counter = Modulist(
  {
    name: "counter",
    model,
    listeners: (Module) => (listen) => {
      listen({
        actionCreator: Module.actions.setCount,
        async effect({ payload }, { dispatch, getState, extra, delay }) {
          expectTypeOf(payload).toEqualTypeOf<number>();
          expectTypeOf(Module.selectors.count(getState())).toEqualTypeOf<number>();
          expectTypeOf(extra.app).toEqualTypeOf<App>();
          await delay(1);
          expectTypeOf(dispatch(() => "thunk")).toEqualTypeOf<string>();
          // @ts-expect-error The payload is a number.
          dispatch(Module.actions.setCount("1"));
        },
      });
      // @ts-expect-error A listener needs an effect.
      listen({ type: "a" });
    },
  },
  [listeners],
);
expectTypeOf(counter).not.toHaveProperty("listeners");

const elsewhere = (listen: Listen): void => void listen({ type: "a", effect() {} });
Modulist({ name: "a", listeners: () => elsewhere }, [listeners]);
// @ts-expect-error The declaration is a function.
Modulist({ name: "a", listeners: [] }, [listeners]);

// Assets
interface Texts {
  title: string;
}
declare const texts: Texts;
Modulist({ name: "a", assets: { define: texts, defineUse: texts } }, [assets]);
Modulist({ name: "a", assets: () => ({ define: texts }) }, [assets]);
// @ts-expect-error Values come by key.
Modulist({ name: "a", assets: { define: ["title"] } }, [assets]);
// @ts-expect-error Values come by key.
Modulist({ name: "a", assets: { define: () => texts } }, [assets]);

expectTypeOf(createApp().feature(assets).one<string>("title")).toEqualTypeOf<string | undefined>();
export const useTitle = (): string | undefined => useAsset<string>("title");

marked(
  "a",
  () => (next) => next,
  (action, id) => action.type.endsWith(id),
);
