import { soon } from "../../common/timers.js";
import type { Hydration } from "../../react/hydrate/useHydration.js";
import type {
  App,
  Assembly,
  BoundModule,
  FeatureKind,
  KindTools,
  KindTypes,
  Undo,
} from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { checkContracts, type Asset, type Contribution } from "./contracts.js";
import { checkDeclaration, contractsOf, type AssetContract, type AssetsDeclaration } from "./declaration.js";
import { createHydration, keepReaders } from "./hydration.js";
import { createLookup, type AssetEntry, type AssetsApi } from "./lookup.js";
import { matcher } from "./pattern.js";

export interface AssetTypes extends KindTypes {
  declaration: ((Module: this["module"]) => AssetsDeclaration) | AssetsDeclaration;
}

/** One call of a hook that reads assets. */
export interface Reader extends Hydration {
  /** The same on the server and in the browser. */
  id: string;
  pattern: string;
}

/** What React needs of an app's assets, besides reading them. */
export interface AssetSource {
  /** Calls back when assets may have come or gone, here or in an app above. */
  subscribe: (listener: () => void) => Undo;
  /** The assets that the server shows this reader, or has shown it. */
  onServer: (reader: Reader) => AssetsApi;
}

const sources = /* @__PURE__ */ new WeakMap<AssetsApi, AssetSource>();

export const sourceOf = (api: AssetsApi): AssetSource => sources.get(api) as AssetSource;

const assetsOf = (values: AssetsDeclaration["define"], needsContract: boolean): Asset[] =>
  Object.entries(values ?? {}).map(([key, value]: [string, unknown]) => ({ key, value, needsContract }));

/** The module that defines each entry. */
export const definers = /* @__PURE__ */ new WeakMap<AssetEntry, BoundModule>();

const entriesOf = (contributions: readonly Contribution[]): AssetEntry[] =>
  contributions.flatMap(({ assets, module }) =>
    assets.map(({ key, value }) => {
      const entry = [key, value] as const;
      definers.set(entry, module);
      return entry;
    }),
  );

function assemble(app: App, tools: KindTools): Assembly<AssetsDeclaration, AssetsApi> {
  const parent = tools.parent?.feature(assets);
  const loaded = new Set<Contribution>();
  const arriving = new Set<Contribution>();
  const disabled = new Set<AssetContract[]>();
  /** A module that comes back after a failed hot swap has been checked already. */
  const added = new WeakSet<BoundModule>();
  /** The places of modules that have just left, which their replacements take. */
  const vacated = new Map<string, number>();
  let ranks = 0;
  let ordered: Contribution[] | undefined;
  let list: readonly AssetEntry[] | undefined;

  const inOrder = (): Contribution[] => (ordered ??= [...loaded].sort((a, b) => a.rank - b.rank));
  const api = createLookup(() => (list ??= entriesOf(inOrder())), parent);
  const hydration = createHydration(app, tools, inOrder);

  sources.set(api, {
    subscribe(listener) {
      hydration.onMount();
      const undos = [app.onGraphChange(listener), parent && sourceOf(parent).subscribe(listener)];
      return () => undos.forEach((undo) => undo?.());
    },
    onServer(reader) {
      const isRead = ({ assets }: Contribution): boolean =>
        assets.some(({ key }) => matcher(reader.pattern)(key));
      const shown = (): Contribution[] =>
        reader.fromSnapshot
          ? hydration.whileHydrating(reader.id, reader.loaded)
          : hydration.whileRendering(reader.id, isRead);
      return createLookup(() => entriesOf(shown()), parent && sourceOf(parent).onServer(reader));
    },
  });

  return {
    api,
    add(content, module) {
      const { instance } = module;
      const contribution = {
        module,
        instance,
        rank: vacated.get(instance) ?? ranks++,
        assets: [...assetsOf(content.define, false), ...assetsOf(content.defineUse, true)],
        contracts: contractsOf(content),
      };
      loaded.add(contribution);
      if (!added.has(module)) arriving.add(contribution);
      added.add(module);
      ordered = list = undefined;
      return () => {
        loaded.delete(contribution);
        arriving.delete(contribution);
        ordered = list = undefined;
        if (!vacated.size) soon(() => vacated.clear());
        vacated.set(instance, contribution.rank);
      };
    },
    skip(content) {
      const contracts = contractsOf(content);
      disabled.add(contracts);
      return () => void disabled.delete(contracts);
    },
    afterAdd() {
      if (arriving.size) checkContracts(inOrder(), arriving, { disabled: [...disabled].flat(), parent });
      arriving.clear();
    },
    afterStart: hydration.afterStart,
  };
}

/** Named contributions between modules that do not know each other. */
export const assets: FeatureKind<"assets", AssetsDeclaration, AssetsApi, AssetTypes> = {
  feature: "assets",
  validate: checkDeclaration,
  combiner: addNothing,
  bookkeeping: (_content, module) => keepReaders(module),
  assemble,
};
