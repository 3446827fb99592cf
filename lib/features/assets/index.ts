import type { App, Assembly, BoundModule, FeatureKind, KindTypes } from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { checkContracts, type Asset, type Contribution } from "./contracts.js";
import { checkDeclaration, contractsOf, type AssetsDeclaration } from "./declaration.js";
import { createLookup, type AssetEntry, type AssetsApi } from "./lookup.js";

export interface AssetTypes extends KindTypes {
  declaration: ((Module: this["module"]) => AssetsDeclaration) | AssetsDeclaration;
}

/** For each app, the assets that it started with. In a browser these are what the server rendered. */
export const assetsAtStart = /* @__PURE__ */ new WeakMap<App, AssetsApi>();

const assetsOf = (values: AssetsDeclaration["define"], needsContract: boolean): Asset[] =>
  Object.entries(values ?? {}).map(([key, value]) => ({ key, value, needsContract }));

function assemble(app: App): Assembly<AssetsDeclaration, AssetsApi> {
  const loaded = new Set<Contribution>();
  const arriving = new Set<Contribution>();
  /** A module that comes back after a failed hot swap has been checked already. */
  const added = new WeakSet<BoundModule>();
  /** The places of modules that have just left, which their replacements take. */
  const vacated = new Map<string, number>();
  let ranks = 0;
  let list: readonly AssetEntry[] | undefined;

  const inOrder = (): Contribution[] => [...loaded].sort((a, b) => a.rank - b.rank);
  const read = (): readonly AssetEntry[] =>
    (list ??= inOrder().flatMap((each) => each.assets.map(({ key, value }) => [key, value] as const)));

  function noteStart(): void {
    if (assetsAtStart.has(app)) return;
    const atStart = read();
    assetsAtStart.set(
      app,
      createLookup(() => atStart),
    );
  }
  if (app.graph().instances.some(({ startTime }) => startTime !== null)) noteStart();

  return {
    api: createLookup(read),
    add(content, module) {
      const { instance } = module;
      const contribution = {
        instance,
        rank: vacated.get(instance) ?? ranks++,
        assets: [...assetsOf(content.define, false), ...assetsOf(content.defineUse, true)],
        contracts: contractsOf(content),
      };
      loaded.add(contribution);
      if (!added.has(module)) arriving.add(contribution);
      added.add(module);
      list = undefined;
      return () => {
        loaded.delete(contribution);
        arriving.delete(contribution);
        list = undefined;
        if (!vacated.size) queueMicrotask(() => vacated.clear());
        vacated.set(instance, contribution.rank);
      };
    },
    afterAdd() {
      if (arriving.size) checkContracts(inOrder(), arriving);
      arriving.clear();
    },
    afterStart: noteStart,
  };
}

/** Named contributions between modules that do not know each other. */
export const assets: FeatureKind<"assets", AssetsDeclaration, AssetsApi, AssetTypes> = {
  feature: "assets",
  validate: checkDeclaration,
  combiner: addNothing,
  assemble,
};
