import { expectTypeOf } from "expect-type";
import { all, currentApp, instanceKey, keyed, Modulist, optional, service, token } from "redux-modulist";
import { testModule } from "redux-modulist/testing";

class Http {
  private readonly base = "/";
  get(path: string) {
    return this.base + path;
  }
  close() {}
}
const Plugin = token<{ name: string; run(input: number): void }>("Plugin");
const Socket = service(() => ({ send: (text: string) => text.length, close() {} }), {});
const Row = () => Modulist({ name: "row", model: Modulist.model({ initialState: { n: 0 } }) });

await testModule(keyed(Row, "a"), {
  fakes: [
    [Http, { get: (path) => (expectTypeOf(path).toEqualTypeOf<string>(), "") }],
    [Http, new Http()],
    [service(Http, {}), { close() {} }],
    [Socket, { send: (text) => (expectTypeOf(text).toEqualTypeOf<string>(), 0) }],
    [all(Plugin), [{ name: "a" }, { run: (input) => void expectTypeOf(input).toEqualTypeOf<number>() }]],
    [currentApp, { has: () => true }],
    [keyed(Row, instanceKey), { selectors: { n: () => 1 } }],
    [optional(Plugin), { name: "a" }],
  ],
});

// @ts-expect-error A method keeps its result.
await testModule(Row, { fakes: [[Http, { get: () => 1 }]] });
// @ts-expect-error all() gives a list.
await testModule(Row, { fakes: [[all(Plugin), { name: "a" }]] });
// @ts-expect-error Its items keep their types.
await testModule(Row, { fakes: [[all(Plugin), [{ name: 1 }]]] });
// @ts-expect-error The service has no such member.
await testModule(Row, { fakes: [[Socket, { open() {} }]] });
// @ts-expect-error The app has no such member.
await testModule(Row, { fakes: [[currentApp, { restart() {} }]] });
// @ts-expect-error The selector gives a number.
await testModule(Row, { fakes: [[keyed(Row, instanceKey), { selectors: { n: () => "1" } }]] });
