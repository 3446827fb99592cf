import { useValues, type InstanceOf } from "redux-modulist";
import { money } from "../../ui/format.js";
import { Notice } from "../../ui/Notice.js";
import { LineList } from "../../ui/Summary.js";
import type { History } from "./History.js";

export function OrderList({ Module }: { Module: InstanceOf<typeof History> }) {
  const { orders } = useValues(Module);
  if (!orders.length) return <Notice shape="jar" title="No orders yet" text="They will be listed here." />;
  return orders.map(({ number, total, lines, address }) => (
    <section key={number} className="card stack">
      <div className="spread">
        <h2>{`Order ${number}`}</h2>
        <strong>{money(total)}</strong>
      </div>
      <LineList lines={lines} />
      <small>{`To ${address.name}, ${address.street}, ${address.city} ${address.postcode}`}</small>
    </section>
  ));
}
