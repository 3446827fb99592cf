/**
 * Numbers the root states that the readers of one store meet. Readers and renders keep the number: if each kept
 * its root, a page could hold as many outdated states as it has components.
 */
export interface Roots {
  latest: unknown;
  stamp: number;
}

/** The stamp of no root. */
export const OUTDATED = -1;

export const createRoots = (): Roots => ({ latest: undefined, stamp: 0 });

export function stampOf(roots: Roots, root: unknown): number {
  if (roots.latest !== root) {
    roots.latest = root;
    roots.stamp++;
  }
  return roots.stamp;
}
