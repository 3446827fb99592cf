import { act, render } from "@testing-library/react";
import { expect } from "chai";
import { createRef, forwardRef, type ReactNode } from "react";
import { AppProvider, connectModules, createApp, inject, keyed, Modulist, type App } from "redux-modulist";
import { useDom } from "../support/dom.js";

const cart = (factor: number) => () =>
  Modulist({
    name: "shop.cart",
    model: Modulist.model({ initialState: { count: 1, note: "" } }),
    selectors: (state) => ({
      total: (root) => state(root).count * factor,
      times: (root, n: number) => state(root).count * n,
    }),
  });
const Cart = cart(10);
const User = inject([Cart], ({ selectors }) =>
  Modulist({
    name: "user",
    model: Modulist.model({ initialState: { name: "Ann", note: "" } }),
    selectors: { cart: selectors },
  }),
);

describe("connectModules", () => {
  const guard = useDom();
  const inApp = (app: App, children: ReactNode) => <AppProvider app={app}>{children}</AppProvider>;

  function mount(options: Parameters<typeof connectModules>[0], app = createApp({ modules: [User] })) {
    const renders: Record<string, never>[] = [];
    const Connected = connectModules(options)((props: Record<string, never>) => (renders.push(props), null));
    const { rerender } = render(inApp(app, <Connected />));
    return { app, renders, again: () => rerender(inApp(app, <Connected />)) };
  }

  it("gives values and bound actions by path, renamed or not, through dotted names and entries", () => {
    const { renders } = mount({
      props: ["user.name", "user.cart.total", { items: "shop.cart.count" }],
      actions: { resize: "shop.cart.setCount" },
    });
    act(() => void (renders[0].resize as (n: number) => void)(2));
    expect(renders[1]).to.eql({ name: "Ann", total: 20, items: 2, resize: renders[0].resize });
  });

  it("takes from a wildcard a module's own creators, and those selectors that need no argument", () => {
    const { renders } = mount({ props: ["shop.cart.*", "shop.cart.count"], actions: ["user.*"] });
    expect(renders[0]).to.have.keys("count", "note", "total", "setName", "setNote");
  });

  it("reaches a keyed instance", () => {
    const app = createApp({ modules: [keyed(Cart, "a.b")] });
    expect(mount({ props: ["shop.cart#a.b.total"] }, app).renders).to.eql([{ total: 10 }]);
  });

  it("reaches a tracked module from a child app", () => {
    const child = createApp({ modules: [Cart] }).child({ bridge: { track: [Cart] } });
    expect(mount({ props: ["shop.cart.total"] }, child).renders).to.eql([{ total: 10 }]);
  });

  it("does not render for other state, other modules or an unchanged parent", async () => {
    const { app, renders, again } = mount({ props: ["user.name"], actions: ["user.*"] });
    act(() => void app.bind(User).actions.setNote("x"));
    await act(() => app.start());
    await act(() => app.load(keyed(Cart, "a")));
    again();
    expect(renders).to.have.length(1);
  });

  it("follows a hot swap, and survives an unload", async () => {
    const app = createApp();
    await app.start();
    const hold = await app.load(Cart);
    const { renders } = mount({ props: ["shop.cart.total"] }, app);
    await act(() => app.replace(Cart, cart(100)));
    act(hold.release);
    expect(renders).to.eql([{ total: 10 }, { total: 100 }]);
  });

  it("passes on own props and a ref", () => {
    const Label = forwardRef<HTMLElement, { name: string; end: string }>(({ name, end }, ref) => (
      <b ref={ref}>{name + end}</b>
    ));
    const Connected = connectModules({ props: ["user.name"] })(Label);
    const ref = createRef<HTMLElement>();
    render(inApp(createApp({ modules: [User] }), <Connected end="!" ref={ref} />));
    expect(ref.current?.textContent).to.equal("Ann!");
  });

  it("lists what exists when a path is wrong, and names both sides of a clash", () => {
    guard.allowConsole(/./);
    expect(() => mount({ props: ["usr.name"] })).to.throw(/NOT_LOADED.*Loaded: shop.cart, user/);
    expect(() => mount({ props: ["shop.cart.totl"] })).to.throw(
      /shop.cart.count, shop.cart.note, shop.cart.total/,
    );
    expect(() => mount({ actions: ["user.name"] })).to.throw(/user.setName, user.setNote/);
    expect(() => mount({ props: ["user.*", "shop.cart.*"] })).to.throw(
      /"user.note".*"shop.cart.note".*"note"/,
    );
    expect(() => mount({ props: ["user.name"], actions: { name: "user.setName" } })).to.throw(
      /the prop "name"/,
    );
  });

  it("refuses options of the wrong shape at once", () => {
    const wrongs = [
      null,
      { prop: [] },
      { props: "user.name" },
      { props: [1] },
      { props: { a: 1 } },
      { actions: { all: "user.*" } },
    ];
    for (const wrong of wrongs) expect(() => connectModules(wrong as never)).to.throw("BAD_ARGUMENT");
    expect(() => connectModules({})(undefined as never)).to.throw("BAD_ARGUMENT");
  });
});
