import type { KindTools } from "../types/index.js";

/** Makes `settle` wait for work that is not a promise. Returns the function that ends the wait. */
export function beginWork(track: KindTools["track"], label: string): () => void {
  let end!: () => void;
  track(new Promise<void>((resolve) => (end = resolve)), label);
  return end;
}
