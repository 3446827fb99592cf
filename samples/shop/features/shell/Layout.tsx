import { Link } from "react-router";
import { Slot, type InstanceOf } from "redux-modulist";
import { FREE_DELIVERY } from "../../services/model.js";
import { money } from "../../ui/format.js";
import { SHOP_NAME } from "../../ui/Page.js";
import type { Shell } from "./index.js";
import { Navigation } from "./navigation.js";
import { Pages } from "./Pages.js";

export function Layout({ Module }: { Module: InstanceOf<typeof Shell> }) {
  return (
    <div className="shell">
      <header>
        <a className="skip button" href="#main">
          Skip to the content
        </a>
        <p className="banner">{`Free delivery from ${money(FREE_DELIVERY)}`}</p>
        <div className="wrap masthead">
          <Link className="brand" to="/">
            <img src="/icon.svg" alt="" width={32} height={32} />
            {SHOP_NAME}
          </Link>
          <Navigation />
          <Slot name="header.search" />
          <div className="tools">
            <Slot name="header.account" />
            <Slot name="header.cart" />
          </div>
        </div>
      </header>
      <Pages>
        <Module.views.Warnings />
      </Pages>
      <footer>
        <div className="wrap spread">
          <strong>{SHOP_NAME}</strong>
          <small>A sample shop, built with redux-modulist. Nothing here is for sale.</small>
        </div>
      </footer>
      <Module.views.Toast />
    </div>
  );
}
