import { inOrder, ownedBy, reach, type Node } from "../container/node.js";
import type { ModulistError } from "../errors.js";
import type { Edit } from "../store/objects.js";
import type { Core } from "./core.js";
import { instancesOf, leavingEdits } from "./installer.js";
import { disposedError } from "./loader.js";
import type { Pending } from "./steps.js";

/** One reason for a node to stay. A hot swap points it at the new node. */
export interface Hold {
  node: Node;
  /** Shown in the graph. */
  by: string;
  /** Hears, once, that the node is ready or why it is not. */
  onStart?: ((error?: ModulistError) => void) | undefined;
  onSwap?: (() => void) | undefined;
}

/** Counts what is needed, through dependencies, and removes what no longer is. */
export interface Holds {
  add: (node: Node, by: string) => Hold;
  /** Settles when all that this made unneeded has stopped and left. */
  release: (holds: readonly Hold[]) => Pending;
  /** Points the holds on each node at its successor, and lets the node go. */
  move: (successors: ReadonlyMap<Node, Node>) => Pending;
  on: (node: Node) => Hold[];
  /** Starts the held nodes if the app is running. `done` hears once: when all are ready, or the first fault. */
  start: (holds: readonly Hold[], done: (error?: ModulistError) => void) => void;
  tell: (nodes: Iterable<Node>, error?: ModulistError) => void;
  /** Marks a load as complete. Until then, a node that leaves takes its changes to the state with it. */
  commit: (nodes: readonly Node[]) => void;
}

export function createHolds(core: Core): Holds {
  const byNode = new Map<Node, Set<Hold>>();
  const on = (node: Node): Hold[] => [...(byNode.get(node) ?? [])];

  /** Returns the nodes that became needed, or ceased to be. */
  function count(queue: Node[], change: 1 | -1): Node[] {
    const flipped = [];
    for (const node of queue) {
      node.needs += change;
      if (node.needs !== Math.max(change, 0)) continue;
      flipped.push(node);
      for (const { to } of node.edges) queue.push(to);
    }
    return flipped;
  }

  /** An owner must outlast its private instances, or its next instance would make them a second time. */
  function isStopping(node: Node): boolean {
    const { stopping } = core.lifecycle;
    return stopping.size > 0 && [...reach([node], ownedBy)].some((each) => stopping.has(each));
  }

  /** A node stays while it is needed again, is stopping, or has a dependent that is. */
  function remove(candidates: readonly Node[]): void {
    if (core.phase === "disposed") return;
    const gone: Node[] = [];
    const edits: Edit[][] = [];
    const queue = inOrder(candidates).reverse();
    for (const node of queue) {
      if (!node.id || node.needs || node.dependents.size || isStopping(node)) continue;
      // One that a hot swap replaced is uninstalled already, and its state has passed on.
      if (core.nodes.has(node)) {
        const rollback = core.installer.uninstall(node);
        edits.push(node.committed ? leavingEdits(node) : rollback);
        gone.push(node);
      }
      core.resolver.discard(node);
      for (const { to } of node.edges) if (to.dependents.delete(node)) queue.push(to);
    }
    const instances = instancesOf(gone);
    // Middleware that loaded one of them again before this action is reduced would lose its new state.
    if (instances.length) core.installer.work(() => core.hub.announce("unload", instances, edits.flat()));
    core.changed();
  }

  function attach(hold: Hold): Hold {
    byNode.set(hold.node, (byNode.get(hold.node) ?? new Set<Hold>()).add(hold));
    count([hold.node], 1);
    core.changed();
    return hold;
  }

  /** Takes one need from each node. */
  function letGo(nodes: Node[]): Pending {
    for (const node of nodes) if (!byNode.get(node)?.size) byNode.delete(node);
    const unneeded = count(nodes, -1);
    const leave = (): void => core.hub.batch(() => remove(unneeded));
    return core.hub.batch(() => {
      const stopped = core.lifecycle.stop(unneeded);
      return stopped ? stopped.then(leave) : void leave();
    });
  }

  return {
    on,
    add: (node, by) => attach({ node, by }),
    release: (holds) =>
      letGo(holds.filter((hold) => byNode.get(hold.node)?.delete(hold)).map(({ node }) => node)),

    move(successors) {
      const dropped = [];
      for (const [node, successor] of successors) {
        for (const hold of on(node)) {
          hold.node = successor;
          attach(hold);
          dropped.push(node);
        }
        byNode.delete(node);
      }
      return letGo(dropped);
    },

    start(holds, done) {
      if (core.phase === "disposed") return done(disposedError());
      const isReady = ({ node }: Hold): boolean => core.lifecycle.timeOf(node) !== undefined;
      const waiting = core.phase === "running" ? holds.filter((hold) => !isReady(hold)) : [];
      let left = waiting.length;
      if (!left) return done();
      const onStart: Hold["onStart"] = (error) => {
        if (!error && --left) return;
        for (const hold of waiting) hold.onStart = undefined;
        done(error);
      };
      for (const hold of waiting) hold.onStart = onStart;
      core.lifecycle.start(waiting.map(({ node }) => node));
    },

    tell(nodes, error) {
      const holds: Hold[] = [];
      for (const node of nodes) byNode.get(node)?.forEach((hold) => hold.onStart && holds.push(hold));
      for (const hold of holds) {
        const { onStart } = hold;
        hold.onStart = undefined;
        onStart?.(error);
      }
    },

    commit(nodes) {
      const queue = [...nodes];
      for (const node of queue) {
        if (node.committed) continue;
        node.committed = true;
        for (const { to } of node.edges) queue.push(to);
      }
    },
  };
}
