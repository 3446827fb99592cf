import { useSelector } from "react-redux";
import { NavLink } from "react-router";
import { useAssets, type Selector } from "redux-modulist";
import { isRecord } from "../../services/model.js";

/** What a feature defines under `nav.<feature>.link` to appear in the main navigation. */
export interface NavItem {
  to: string;
  label: string;
  /** Lower comes first. */
  order: number;
  when?: Selector<boolean>;
}

export const isNavItem = (value: unknown) =>
  (isRecord(value) &&
    typeof value.to === "string" &&
    typeof value.label === "string" &&
    typeof value.order === "number") ||
  "{ to, label, order }";

export function Navigation() {
  const items = useAssets<NavItem>("nav.*.link").toSorted((a, b) => a.order - b.order);
  return (
    <nav className="main-nav" aria-label="Main">
      {items.map((item) => (
        <Item key={item.to} {...item} />
      ))}
    </nav>
  );
}

function Item({ to, label, when = () => true }: NavItem) {
  return useSelector(when) && <NavLink to={to}>{label}</NavLink>;
}
