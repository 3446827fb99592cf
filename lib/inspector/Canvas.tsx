"use client";
import { useEffect, useMemo, useRef, type ReactNode } from "react";
import { Drawing } from "./Drawing.js";
import { layOut, type Shape } from "./layout.js";
import type { ShownGraph } from "./relations.js";
import { colors, styles } from "./theme.js";
import { useCamera } from "./useCamera.js";

interface CanvasProps {
  graph: ShownGraph;
  selected: string | undefined;
  lit: ReadonlySet<string> | undefined;
  /** Whether the graph is the selected instance's neighbourhood, which is shown whole. */
  isFocused: boolean;
  note: string;
  onSelect: (id: string) => void;
  /** More tools. */
  children: ReactNode;
}

const bar = { display: "flex", flexWrap: "wrap", alignItems: "center", background: colors.panel } as const;

/** The drawing in a frame that zooms and pans. */
export function Canvas({
  graph,
  selected,
  lit,
  isFocused,
  note,
  onSelect,
  children,
}: CanvasProps): ReactNode {
  // The shape as text is equal for two graphs that differ only in status, holders or times.
  const [places, shape] = useMemo(() => {
    const places = new Map(graph.instances.map(({ id }, at) => [id, at]));
    const edges = graph.edges.map(({ from, to }) => [places.get(from), places.get(to)]);
    return [places, JSON.stringify({ count: places.size, edges })];
  }, [graph]);
  const layout = useMemo(() => layOut(JSON.parse(shape) as Shape), [shape]);

  const frame = useRef<SVGSVGElement>(null);
  const camera = useCamera(frame, layout);
  const isFar = camera.scale < 0.3;
  // The same element while panning, so that React skips it.
  const drawing = useMemo(
    () => <Drawing {...{ graph, layout, selected, lit, isFar, onSelect }} />,
    [graph, layout, selected, lit, isFar, onSelect],
  );

  const shown = useRef({ selected, isFocused });
  useEffect(() => {
    const before = shown.current;
    shown.current = { selected, isFocused };
    if (before.selected === selected && before.isFocused === isFocused) return;
    const centre = layout.centres[places.get(selected as string) ?? -1];
    if (isFocused || before.isFocused) camera.fit();
    else if (centre) camera.reveal(centre);
  });

  return (
    <div style={{ ...styles.column, background: colors.canvas, borderInline: `1px solid ${colors.line}` }}>
      <div style={{ ...bar, gap: 6, padding: 10, borderBottom: `1px solid ${colors.line}` }}>
        {children}
        <span style={{ ...styles.muted, flex: 1, textAlign: "right" }}>
          {Math.round(camera.scale * 100)}%
        </span>
        <button
          type="button"
          style={styles.control}
          aria-label="Zoom out"
          onClick={() => camera.zoom(1 / 1.3)}
        >
          −
        </button>
        <button type="button" style={styles.control} aria-label="Zoom in" onClick={() => camera.zoom(1.3)}>
          +
        </button>
        <button type="button" style={styles.control} onClick={camera.fit}>
          Fit
        </button>
      </div>
      <svg
        ref={frame}
        role="application"
        aria-label="Dependency graph. Arrow keys pan, plus and minus zoom, 0 fits."
        tabIndex={0}
        style={{
          flex: "1 1 0",
          width: "100%",
          minHeight: 0,
          cursor: "grab",
          touchAction: "none",
          userSelect: "none",
          outlineOffset: -2,
        }}
        {...camera.handlers}
      >
        <g transform={camera.transform}>{drawing}</g>
      </svg>
      <div
        style={{
          ...bar,
          ...styles.muted,
          gap: "2px 14px",
          padding: "6px 12px",
          fontSize: 11,
          borderTop: `1px solid ${colors.line}`,
        }}
      >
        <span style={{ flex: "1 1 auto" }}>{note}</span>
        {(["required", "optional", "own"] as const).map((type) => (
          <span key={type} style={{ display: "flex", alignItems: "center", gap: 5 }}>
            <span
              style={{
                width: 18,
                borderTop: `${type === "own" ? 3 : 1}px ${type === "optional" ? "dashed" : "solid"}`,
              }}
            />
            {type}
          </span>
        ))}
        {graph.edges.some(({ type }) => type === "read") && (
          <span style={{ display: "flex", alignItems: "center", gap: 5, color: colors.coupling }}>
            <span style={{ width: 18, borderTop: "2px dotted" }} />
            read, not injected
          </span>
        )}
      </div>
    </div>
  );
}
