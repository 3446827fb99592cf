import { useParams } from "react-router";
import { keyed, ModuleLoader } from "redux-modulist";
import { Failure, Loading } from "../../ui/Notice.js";
import { Panel } from "./Panel.js";

export function ProductPage() {
  const { id = "" } = useParams();
  return (
    <ModuleLoader
      key={id}
      module={keyed(Panel, id)}
      fallback={<Loading>Loading the product…</Loading>}
      error={({ retry }) => (
        <Failure heading="h1" title="The product did not load" text="Check your connection." retry={retry} />
      )}
    >
      {(panel) => (
        <panel.view
          companion={(other) => (
            <ModuleLoader module={keyed(Panel, other)} error={null}>
              {({ views }) => <views.Companion />}
            </ModuleLoader>
          )}
        />
      )}
    </ModuleLoader>
  );
}
