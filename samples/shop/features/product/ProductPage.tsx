import { keyed, ModuleLoader, Modulist, type InstanceOf } from "redux-modulist";
import { Panel } from "./Panel.js";

/** The route has loaded the product's panel. Its companion is a second instance, which the page can do without. */
export const ProductPage = Modulist.view(({ Module }: { Module: InstanceOf<typeof Panel> }) => (
  <Module.view
    companion={(other) => (
      <ModuleLoader module={keyed(Panel, other)} error={null}>
        {({ views }) => <views.Companion />}
      </ModuleLoader>
    )}
  />
));
