"use client";
import { memo, useState, useSyncExternalStore, type ReactNode } from "react";
import type { App } from "../types/index.js";
import { clip, colors, MONO, styles } from "./theme.js";
import { read } from "./values.js";

const PAGE = 50;

/** The live state at a path. A dispatch renders this alone, and only if that state changed. */
export function StateTree({ app, path }: { app: App; path: readonly string[] }): ReactNode {
  const state = useSyncExternalStore(app.store.subscribe, () =>
    path.reduce<unknown>((tree, key) => (Object(tree) as Record<string, unknown>)[key], app.store.getState()),
  );
  return (
    <div style={{ font: `12px/1.7 ${MONO}`, overflowWrap: "anywhere" }}>
      <Value name={path.join(".")} value={state} isRoot />
    </div>
  );
}

const Value = /* @__PURE__ */ memo(function Row(props: {
  name: string;
  value: unknown;
  isRoot?: boolean;
}): ReactNode {
  const { name, value, isRoot = false } = props;
  const [limit, setLimit] = useState(isRoot ? PAGE : 0);
  const { text, size, members } = read(value, limit);
  const color =
    typeof value === "string" ? colors.string : typeof value === "object" ? colors.muted : colors.dependent;
  const line = (
    <>
      {clip(name, 100)}: <span style={{ color }}>{text}</span>
    </>
  );
  if (!size) return <div style={{ paddingLeft: 14 }}>{line}</div>;
  return (
    <div>
      <button
        type="button"
        aria-expanded={limit > 0}
        onClick={() => setLimit(limit ? 0 : PAGE)}
        style={{ ...styles.link, color: "inherit" }}
      >
        <span aria-hidden style={{ ...styles.muted, display: "inline-block", width: 14 }}>
          {limit ? "▾" : "▸"}
        </span>
        {line}
      </button>
      {limit > 0 && (
        <div style={{ marginLeft: 3, paddingLeft: 8, borderLeft: `1px solid ${colors.line}` }}>
          {members.map(([key, item], at) => (
            <Value key={`${at} ${key}`} name={key} value={item} />
          ))}
          {size > limit && (
            <button
              type="button"
              style={{ ...styles.link, marginLeft: 14 }}
              onClick={() => setLimit(limit + PAGE)}
            >
              Show more ({size - limit} left)
            </button>
          )}
        </div>
      )}
    </div>
  );
});
