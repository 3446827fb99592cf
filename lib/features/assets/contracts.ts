import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import type { BoundModule } from "../../types/index.js";
import { validatorOf, type AssetContract } from "./declaration.js";
import type { AssetsApi } from "./lookup.js";
import { matcher } from "./pattern.js";

export interface Asset {
  key: string;
  value: unknown;
  /** It came from `defineUse`. */
  needsContract: boolean;
}

/** What one loaded module defines and uses. */
export interface Contribution {
  module: BoundModule;
  instance: string;
  rank: number;
  assets: Asset[];
  contracts: AssetContract[];
}

/** What counts in a check besides the app's loaded modules. */
interface Elsewhere {
  /** The contracts of modules that are listed but disabled. They require nothing and check nothing. */
  disabled: readonly AssetContract[];
  /** In a child app, the parent's assets. */
  parent: AssetsApi | undefined;
}

function complaintOf(contract: AssetContract, value: unknown): string | undefined {
  try {
    const verdict = validatorOf(contract)(value);
    if (verdict === true) return undefined;
    return typeof verdict === "string" ? `expects ${verdict}` : "refuses its value";
  } catch (error) {
    return `has a validator that threw ${String(error)}`;
  }
}

/**
 * Throws one error for all violations in which an arriving module has a part. Others are not looked for:
 * a module that has left must not make every later load fail.
 */
export function checkContracts(
  all: readonly Contribution[],
  arriving: ReadonlySet<Contribution>,
  { disabled, parent }: Elsewhere,
): void {
  const found: [module: string, problem: string][] = [];
  const defined = new Map<string, Asset & { owner: Contribution }>();
  for (const owner of all) {
    for (const asset of owner.assets) {
      const rival = defined.get(asset.key)?.owner.instance;
      if (rival === undefined) defined.set(asset.key, { ...asset, owner });
      else
        found.push([owner.instance, `"${asset.key}" is defined by both "${rival}" and "${owner.instance}".`]);
    }
  }

  const fresh = [...defined.values()].filter(({ owner }) => arriving.has(owner));
  const unused = new Set(fresh.filter(({ needsContract }) => needsContract));
  for (const user of all) {
    for (const contract of user.contracts) {
      const { key: pattern, required = !pattern.includes("*") } = contract;
      const matches = matcher(pattern);
      const assets = (arriving.has(user) ? [...defined.values()] : fresh).filter(({ key }) => matches(key));
      if (required && arriving.has(user) && !assets.length) {
        const inherited = parent?.entries(pattern) ?? [];
        if (!inherited.length) {
          found.push([
            user.instance,
            `"${pattern}" is required by "${user.instance}", but no loaded module defines it.`,
          ]);
        }
        for (const [key, value] of inherited) {
          const complaint = complaintOf(contract, value);
          if (complaint)
            found.push([
              user.instance,
              `"${key}" is defined by the parent app, but "${user.instance}" ${complaint}.`,
            ]);
        }
      }
      for (const asset of assets) {
        unused.delete(asset);
        const { instance } = asset.owner;
        const complaint = complaintOf(contract, asset.value);
        if (complaint)
          found.push([
            instance,
            `"${asset.key}" is defined by "${instance}", but "${user.instance}" ${complaint}.`,
          ]);
      }
    }
  }
  for (const { key, owner } of unused) {
    if (disabled.some((contract) => matcher(contract.key)(key))) continue;
    found.push([
      owner.instance,
      `"${key}" is in defineUse of "${owner.instance}", but no loaded module uses it.`,
    ]);
  }

  const [first] = found;
  if (!first) return;
  fail("BAD_ASSET", found.map(([, problem]) => problem).join("\n"), {
    module: first[0],
    feature: "assets",
    fix:
      DEV &&
      "Correct the asset or its contract. If the other module loads later, depend on it, or write `define` or " +
        "`required: false`. Instances of one module need keys of their own: put Module.instance in them.",
  });
}
