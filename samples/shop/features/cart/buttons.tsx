import { Link } from "react-router";
import { useActions, useValues, type InstanceOf } from "redux-modulist";
import type { Line } from "../../services/model.js";
import { counted } from "../../ui/format.js";
import type { Notices } from "../notices/index.js";
import { roomFor, type CartModule } from "./model.js";

export function CartButton({ cart }: { cart: CartModule }) {
  const { count } = useValues(cart);
  return (
    <Link className="button small" to="/cart" aria-label={`Cart, ${counted(count, "item")}`}>
      Cart <span className="cart-count">{count}</span>
    </Link>
  );
}

interface AddButtonProps {
  cart: CartModule;
  line: Line;
  notices: InstanceOf<typeof Notices>;
}

export function AddButton({ cart, line, notices }: AddButtonProps) {
  const { show } = useActions(notices);
  const { add } = useActions(cart);
  const room = roomFor(useValues(cart).lines, line.product);

  function addLine(): void {
    if (room < 1) return;
    add(line);
    show(`Added to your cart: ${line.product.name} × ${Math.min(line.quantity, room)}`);
  }

  return (
    <button className="button" aria-disabled={room < 1} onClick={addLine}>
      {room > 0 ? "Add to cart" : line.product.stock ? "Limit reached" : "Sold out"}
    </button>
  );
}
