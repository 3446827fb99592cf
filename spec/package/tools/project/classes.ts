// Under Jest, these decorators come from another copy of inversify than the one in the CommonJS build.
import { inject as injects, injectable, preDestroy } from "inversify";
import { inject, Modulist, serviceId } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, api } from "./modules.js";
import { expect, test } from "./runner.js";

@injectable()
class Shelf {
  isOpen = true;

  constructor(@injects(serviceId(Api)) readonly source: typeof api) {}

  @preDestroy()
  close() {
    this.isOpen = false;
  }
}

const Shop = inject([Shelf], () => Modulist({ name: "shop" }));

test("a decorated class is built with a fake, and destroyed", async () => {
  const t = await testModule(Shop, { fakes: [[Api, api]] });
  const shelf = t.app.get(Shelf);
  expect(shelf.source).toBe(api);
  await t.finish();
  expect(shelf.isOpen).toBe(false);
});
