import { isLineRef, isRecord, refOf, type Line, type LineRef } from "../../services/model.js";
import type { TextStorage } from "../../services/storage.js";

const KEY = "shop.cart";
const VERSION = 1;

export function saveLines(storage: TextStorage, lines: readonly Line[]): void {
  storage.write(KEY, JSON.stringify({ version: VERSION, lines: lines.map(refOf) }));
}

/** The lines that can be read. Text that cannot be read whole is copied first, since the next save overwrites it. */
export function readLines(storage: TextStorage): LineRef[] {
  const text = storage.read(KEY);
  if (text === null) return [];
  const entries = entriesOf(text);
  if (!entries?.every(isLineRef)) setAside(storage, text);
  return entries?.filter(isLineRef) ?? [];
}

function entriesOf(text: string): unknown[] | undefined {
  try {
    const stored: unknown = JSON.parse(text);
    if (!isRecord(stored) || stored.version !== VERSION) return undefined;
    return Array.isArray(stored.lines) ? stored.lines : undefined;
  } catch {
    return undefined;
  }
}

function setAside(storage: TextStorage, text: string): void {
  let count = 1;
  while ((storage.read(`${KEY}.damaged.${count}`) ?? text) !== text) count++;
  storage.write(`${KEY}.damaged.${count}`, text);
}
