import { expect } from "chai";
import { Container, inject as injectParameter, injectable } from "inversify";
import {
  createApp,
  inject,
  instanceKey,
  keyed,
  lazy,
  Modulist,
  optional,
  own,
  provide,
  provideValue,
  token,
} from "redux-modulist";
import { counter, refusal } from "../module/support.js";

const Api = token("Api");
const Count = () => counter("count");
const taking = (...refs) => inject(refs, (...args) => args);
const argsOf = (refs, { modules = [], ...options } = {}) => {
  const User = taking(...refs);
  return createApp({ ...options, modules: [User, ...modules] }).get(User);
};

describe("references", () => {
  it("give one instance of a factory an app, held by a real inversify container", () => {
    const [app, other] = [
      createApp({ modules: [taking(Count, Count), Count] }),
      createApp({ modules: [Count] }),
    ];
    const ids = app
      .graph()
      .instances.filter(({ label }) => label === "count")
      .map(({ id }) => id);
    expect(app.container).to.be.instanceOf(Container);
    expect(ids).to.have.length(1);
    expect(app.container.get(ids[0]).value).to.equal(app.get(Count)).and.not.equal(other.get(Count));
  });

  it("fill a token by its id, with any value as it is, and the last binding wins", () => {
    for (const value of [undefined, null, 0, () => 1, Promise.resolve(), { then() {} }]) {
      const bindings = [provide(Api, () => "first"), provideValue(token("Api"), value)];
      expect(argsOf([Api], { bindings })[0]).to.equal(value);
    }
  });

  it("share one instance between a token and the factory that fills it", () => {
    const [viaToken, direct, alias] = argsOf([Api, Count, inject([Count], (count) => count)], {
      bindings: [provide(Api, Count)],
    });
    expect(viaToken).to.equal(direct).and.equal(alias);
  });

  it("override a factory, which then never runs", () => {
    const Real = () => expect.fail("It ran.");
    expect(argsOf([Real], { bindings: [provide(Real, () => "fake")] })).to.deep.equal(["fake"]);
    expect(argsOf([Real], { bindings: [provideValue(Real, "value")] })).to.deep.equal(["value"]);
    expect(argsOf([Count], { bindings: [provideValue(Count, 1), provide(Count, Count)] })[0].name).to.equal(
      "count",
    );
  });

  describe("optional", () => {
    const Off = inject([Count], () => counter("off", { enabled: false }));

    it("is undefined unless the app has it anyway", () => {
      expect(argsOf([optional(Count), optional(Api), optional(instanceKey)])).to.deep.equal([
        undefined,
        undefined,
        undefined,
      ]);
      const [count, api] = argsOf([optional(Count), optional(Api)], {
        modules: [Count],
        bindings: [provide(Api, () => "api")],
      });
      expect([count.name, api]).to.deep.equal(["count", "api"]);
    });

    it("is undefined for a disabled module, and for what only that one needed", () => {
      expect(argsOf([optional(Off), optional(Count)], { modules: [Off] })).to.deep.equal([
        undefined,
        undefined,
      ]);
    });

    it("leaves no trace of a disabled module or its dependencies", () => {
      const app = createApp({ modules: [Off] });
      expect([app.has(Off), app.has(Count), app.store.getState()]).to.deep.equal([false, false, {}]);
    });
  });

  describe("own", () => {
    const Key = inject([instanceKey], (key) => key);

    it("is private to its owner, and keyed by it", () => {
      const Todos = inject([own(Count), own(Count), Count, own(Key)], (...args) =>
        Modulist({ name: "todos", got: () => args }, [{ feature: "got" }]),
      );
      const [first, second, shared, key] = createApp({ modules: [Todos] }).get(Todos).got.todos;
      expect([first.instance, second.instance, shared.instance, key]).to.deep.equal([
        "count#todos",
        "count#todos~2",
        "count",
        "todos",
      ]);
    });

    it("takes the owner's real name, even if that is computed or another comes first in the text", () => {
      const name = ["to", "dos"].join("");
      const Todos = inject([own(Count)], () => (Object({ name: "decoy" }), Modulist({ name })));
      expect(createApp({ modules: [Todos] }).store.getState()["count#"]).to.have.all.keys("todos");
    });

    it("stands beside an instance of the same factory that is wired by hand", () => {
      const Todos = inject([own(Count)], () => (Count(), Modulist({ name: "todos" })));
      expect(createApp({ modules: [Todos] }).store.getState()["count#"]).to.have.all.keys("todos", "todos~2");
    });

    it("passes its owner's key through a service", () => {
      const Todos = inject([own(taking(own(Count), own(Count)))], () => Modulist({ name: "todos" }));
      expect(createApp({ modules: [Todos] }).store.getState()["count#"]).to.have.all.keys(
        "todos",
        "~2#todos",
      );
    });
  });

  describe("the user's own container", () => {
    it("lends its services, decorated classes included, and is left as it was", async () => {
      class Client {
        constructor(url) {
          this.url = url;
        }
      }
      injectParameter("url")(Client, undefined, 0);
      injectable()(Client);
      const parent = new Container();
      let deactivated = false;
      parent.bind("url").toConstantValue("real");
      parent
        .bind(Client)
        .toSelf()
        .inSingletonScope()
        .onDeactivation(() => void (deactivated = true));
      const User = taking(token(Client), token("url"), optional(token(Symbol("absent"))));
      const app = createApp({ modules: [User], parent, bindings: [provideValue(token("url"), "override")] });
      const [client, url, absent] = app.get(User);
      await app.dispose();
      expect(client).to.equal(parent.get(Client));
      expect([client.url, url, absent, deactivated]).to.deep.equal(["real", "override", undefined, false]);
    });

    it("has its failure reported with the path", () => {
      const parent = new Container();
      const cause = new Error("down");
      parent.bind("Api").toDynamicValue(() => {
        throw cause;
      });
      refusal(() => argsOf([Api], { parent }), { code: "BAD_FACTORY", module: "Api", cause });
    });
  });

  const misuses = {
    "inject with no array": () => inject(Count, Count),
    "inject of a string": () => inject(["Api"], Count),
    "own of optional": () => own(optional(Count)),
    "optional of own": () => optional(own(Count)),
    "own in modules": () => createApp({ modules: [own(Count)] }),
    "a key that is no string": () => keyed(Count, 1),
    "a lazy id with #": () => lazy("a#b", async () => Count),
    "lazy with no function": () => lazy("a", Promise.resolve(Count)),
    "provide with a value": () => provide(Api, {}),
    "a binding that is none": () => createApp({ bindings: [undefined] }),
  };
  for (const [what, misuse] of Object.entries(misuses)) {
    it(`refuse ${what}`, () => void refusal(misuse, { code: "BAD_ARGUMENT" }));
  }
});
