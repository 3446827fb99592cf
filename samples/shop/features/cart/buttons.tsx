import { useDispatch, useSelector } from "react-redux";
import { Link } from "react-router";
import { useActions } from "redux-modulist";
import type { Line } from "../../services/model.js";
import { counted } from "../../ui/format.js";
import { roomFor, type CartModule } from "./model.js";

export function CartButton({ cart }: { cart: CartModule }) {
  const count = useSelector(cart.selectors.count);
  return (
    <Link className="button small" to="/cart" aria-label={`Cart, ${counted(count, "item")}`}>
      Cart <span className="cart-count">{count}</span>
    </Link>
  );
}

interface AddButtonProps {
  cart: CartModule;
  line: Line;
  announce: (text: string) => { type: string };
}

export function AddButton({ cart, line, announce }: AddButtonProps) {
  const dispatch = useDispatch();
  const { add } = useActions(cart);
  const room = useSelector((state) => roomFor(cart.selectors.lines(state), line.product));

  function addLine(): void {
    if (room < 1) return;
    add(line);
    dispatch(announce(`Added to your cart: ${line.product.name} × ${Math.min(line.quantity, room)}`));
  }

  return (
    <button className="button" aria-disabled={room < 1} onClick={addLine}>
      {room > 0 ? "Add to cart" : line.product.stock ? "Limit reached" : "Sold out"}
    </button>
  );
}
