import { Link } from "react-router";
import { ModuleLoader } from "redux-modulist";
import { Failure, Loading } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { History } from "./History.js";

export function OrdersCard() {
  return (
    <div className="card spread">
      <p>
        Your orders
        <small>What you have bought, and where it went.</small>
      </p>
      <Link className="button quiet" to="/orders">
        See orders
      </Link>
    </div>
  );
}

export function OrdersPage() {
  return (
    <Page title="Your orders">
      <div className="stack narrow">
        <h1>Your orders</h1>
        <ModuleLoader
          module={History}
          fallback={<Loading>Loading your orders…</Loading>}
          error={({ retry }) => (
            <Failure title="Your orders did not load" text="Check your connection." retry={retry} />
          )}
        />
      </div>
    </Page>
  );
}
