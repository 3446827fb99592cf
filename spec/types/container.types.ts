import { expectTypeOf } from "expect-type";
import * as di from "inversify";
import {
  all,
  createApp,
  currentApp,
  inject,
  instanceKey,
  keyed,
  lazy,
  Modulist,
  optional,
  own,
  provide,
  provideValue,
  service,
  serviceId,
  statesOf,
  token,
  type App,
  type HookParams,
  type ModulistError,
} from "redux-modulist";

const Cart = () => Modulist({ name: "cart", model: Modulist.model({ initialState: { total: 0 } }) });
type Cart = ReturnType<typeof Cart>;
const Late = lazy("late", () => Promise.resolve(Cart));
const Fee = token<number>("Fee");
const Page = inject([Cart, instanceKey], (cart, key) => ({ cart, key }));
type Page = ReturnType<typeof Page>;

abstract class Mailer {
  abstract send(to: string): void;
}
class Smtp extends Mailer {
  constructor(readonly host: string) {
    super();
  }
  send(): void {}
}
class Clock {
  now = 0;
}
const app = createApp({ modules: [Smtp, keyed(Clock, "a"), all(Fee)] });

// The container
expectTypeOf(app.container.get(Cart)).toEqualTypeOf<Cart>();
expectTypeOf(app.container.get(Page)).toEqualTypeOf<Page>();
expectTypeOf(app.container.get(Smtp)).toEqualTypeOf<Smtp>();
expectTypeOf(app.container.get<number>("Fee")).toEqualTypeOf<number>();
expectTypeOf(app.container.get(serviceId(Fee))).toEqualTypeOf<number>();
expectTypeOf(app.container.isBound(Page)).toEqualTypeOf<boolean>();
expectTypeOf(app.container).toExtend<di.Container>();

// Classes
expectTypeOf(app.get(Smtp)).toEqualTypeOf<Smtp>();
expectTypeOf(app.get(lazy("smtp", () => Promise.resolve({ default: Smtp })))).toEqualTypeOf<Smtp>();
inject([Smtp, own(Clock), optional(Clock), token(Mailer)], (...given) => {
  expectTypeOf(given).toEqualTypeOf<[Smtp, Clock, Clock | undefined, Mailer]>();
  return {};
});
provide(token(Mailer), Smtp);
provideValue(Clock, { now: 1 });
void app.replace(token(Mailer), Smtp);
// @ts-expect-error A Clock is no Mailer.
provide(token(Mailer), Clock);
// @ts-expect-error An abstract class cannot be built.
createApp({ modules: [Mailer] });
// @ts-expect-error A class lists its own dependencies.
inject([token<string>("host")], Smtp);
for (const ref of [Cart, Page, Late, Fee, all(Fee), own(Cart), currentApp]) di.inject(serviceId(ref));
expectTypeOf(serviceId(Page)).toEqualTypeOf<di.ServiceIdentifier<Page>>();

// all, currentApp and keyed(ref, instanceKey)
inject([all(Fee), currentApp, keyed(Late, instanceKey), optional(keyed(Clock, instanceKey))], (...given) => {
  expectTypeOf(given).toEqualTypeOf<[number[], App, Cart, Clock | undefined]>();
  return {};
});
// @ts-expect-error Only a token has several bindings.
all(Cart);
// @ts-expect-error Only a dependent has a key to pass on.
void app.load(keyed(Cart, instanceKey));

// Services
const Hooked = service(Page, {
  init(page, params) {
    expectTypeOf(page).toEqualTypeOf<Page>();
    expectTypeOf(params).toEqualTypeOf<HookParams>();
  },
});
expectTypeOf(app.get(Hooked)).toEqualTypeOf<Page>();
expectTypeOf(app.get(service(Smtp, { stop: (smtp) => smtp.host }))).toEqualTypeOf<Smtp>();
expectTypeOf(app.get(service(() => new Clock(), { stop: (clock) => clock.now }))).toEqualTypeOf<Clock>();
// @ts-expect-error A service has only `init` and `stop`.
service(Clock, { didStart() {} });

// Loading
const { modules } = await app.load([Late, keyed(Page, "a"), Smtp, "name"]);
expectTypeOf(modules).toEqualTypeOf<[Cart, Page, Smtp, unknown]>();
expectTypeOf((await app.load(["a", "b"].map((key) => keyed(Cart, key)))).modules).toEqualTypeOf<Cart[]>();
expectTypeOf(app.load([Cart]).release).toEqualTypeOf<() => void>();
expectTypeOf(app.get("cart")).toEqualTypeOf<unknown>();
expectTypeOf(app.bind<Cart>("cart").values.total).toEqualTypeOf<number>();
app.bind("cart").actions.setTotal?.(3);
expectTypeOf(app.bind("cart").values.total).toEqualTypeOf<unknown>();
expectTypeOf(app.prefetch(Late)).toEqualTypeOf<Promise<void>>();
expectTypeOf(app.error("late")).toEqualTypeOf<ModulistError | undefined>();
expectTypeOf(statesOf(Cart, {}).a).toEqualTypeOf<{ total: number } | undefined>();
expectTypeOf(statesOf<number>("cart", {}).a).toEqualTypeOf<number | undefined>();

// Resetting
app.reset({ except: [Cart, Late, keyed(Page, "a"), "name"] });
// @ts-expect-error One list or the other.
app.reset({ only: [Cart], except: [Late] });
app.child({ bridge: { hear: [Cart, keyed(Page, "a")] } });
