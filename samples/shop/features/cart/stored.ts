import { isLineRef, isRecord, refOf, type Line, type LineRef } from "../../services/model.js";
import type { TextStorage } from "../../services/storage.js";

const KEY = "shop.cart";
const VERSION = 1;

export function saveLines(storage: TextStorage, lines: readonly Line[]): void {
  storage.write(KEY, JSON.stringify({ version: VERSION, lines: lines.map(refOf) }));
}

/** The lines that can be read. Text that is corrupt, or of another version, is an empty cart. */
export function readLines(storage: TextStorage): LineRef[] {
  try {
    const stored: unknown = JSON.parse(storage.read(KEY) ?? "null");
    if (!isRecord(stored) || stored.version !== VERSION || !Array.isArray(stored.lines)) return [];
    return stored.lines.filter(isLineRef);
  } catch {
    return [];
  }
}
