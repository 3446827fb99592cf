import { inject, injectable, multiInject, optional, postConstruct, preDestroy } from "inversify";
import { Modulist, serviceId, token } from "redux-modulist";

export const Cart = () => Modulist({ name: "cart", model: Modulist.model({ initialState: { total: 0 } }) });
export const Log = token<string[]>("Log");
export const Fee = token<number>("Fee");

@injectable()
export class Gateway {
  @inject(serviceId(Log)) log!: string[];

  @postConstruct()
  open() {
    this.log.push("open");
  }

  @preDestroy()
  async close() {
    this.log.push(await Promise.resolve("closed"));
  }
}

@injectable()
export class Checkout {
  constructor(
    @inject(Gateway) readonly gateway: Gateway,
    @inject(serviceId(Cart)) readonly cart: ReturnType<typeof Cart>,
    @multiInject(serviceId(Fee)) readonly fees: number[],
    @inject("Currency") @optional() readonly currency = "EUR",
  ) {}
}

/** With `emitDecoratorMetadata`, a parameter's class needs no `@inject`. */
@injectable()
export class Refunds {
  constructor(readonly gateway: Gateway) {}
}
