"use client";
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
} from "react";
import type { App } from "../types/index.js";
import { Canvas } from "./Canvas.js";
import { Details } from "./Details.js";
import type { ActionHistory } from "./history.js";
import { InstanceList } from "./InstanceList.js";
import { Overview } from "./Overview.js";
import { indexGraph, neighbourhood, search, type ShownGraph } from "./relations.js";
import { colors, styles } from "./theme.js";

/** Beyond this a drawing says little, and its layout would block the page. */
const DRAWN = 400;

/** The part of a graph that holds the first of these instances. */
function keep({ instances, edges }: ShownGraph, ids: Iterable<string>): ShownGraph {
  const kept = new Set([...ids].slice(0, DRAWN));
  return {
    instances: instances.filter(({ id }) => kept.has(id)),
    edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}

/** Below this width, in pixels, the three panes do not fit side by side. The details then come right under the list. */
const NARROW = 672;

function useIsNarrow(frame: RefObject<HTMLElement | null>): boolean {
  const [isNarrow, setIsNarrow] = useState(false);
  useEffect(() => {
    const element = frame.current;
    if (!element || typeof ResizeObserver === "undefined") return undefined;
    const observer = new ResizeObserver(
      () => element.offsetWidth && setIsNarrow(element.offsetWidth < NARROW),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [frame]);
  return isNarrow;
}

/** The list, the drawing and the details, with the search and the selection that they share. */
export function Panes({
  app,
  graph,
  history,
  height,
}: {
  app: App;
  graph: ShownGraph;
  history: ActionHistory;
  height: number | string;
}): ReactNode {
  const [query, setQuery] = useState("");
  const [chosen, choose] = useState<string>();
  const [wantsFocus, setWantsFocus] = useState(false);
  const side = useRef<HTMLDivElement>(null);

  const frame = useRef<HTMLDivElement>(null);
  const isNarrow = useIsNarrow(frame);

  const total = graph.instances.length;
  const index = useMemo(() => indexGraph(graph), [graph]);
  const found = useMemo(() => search(graph.instances, query), [graph, query]);
  const relations = index.get(chosen as string);
  const selected = relations?.instance.id;
  const near = useMemo(() => relations && neighbourhood(relations), [relations]);
  const focus = wantsFocus || total > DRAWN ? near : undefined;
  const drawn = useMemo(() => keep(graph, focus ?? index.keys()), [graph, index, focus]);
  const lit = useMemo(
    () => near ?? (query ? new Set(found.map(({ id }) => id)) : undefined),
    [near, query, found],
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Escape" || !(relations || query)) return;
    // An Escape that is used here must not also close a dialog around the inspector.
    event.preventDefault();
    event.stopPropagation();
    if (side.current?.contains(event.target as Node)) side.current.focus();
    if (relations) choose(undefined);
    else setQuery("");
  }

  function follow(id: string | undefined): void {
    // The link that was pressed is about to go, and the keyboard's place would go with it.
    side.current?.focus();
    choose(id);
  }

  return (
    <div
      ref={frame}
      onKeyDown={onKeyDown}
      style={{
        display: "grid",
        gridTemplate: isNarrow
          ? "30% 55% 340px / minmax(0, 1fr)"
          : "minmax(0, 1fr) / minmax(150px, min(17%, 240px)) minmax(300px, 1fr) minmax(220px, min(22%, 340px))",
        boxSizing: "border-box",
        height,
        overflow: isNarrow ? "hidden auto" : "auto hidden",
        border: `1px solid ${colors.line}`,
        borderRadius: 8,
        background: colors.panel,
        color: colors.text,
        colorScheme: "dark",
        font: "13px/1.45 system-ui, sans-serif",
        textAlign: "left",
        direction: "ltr",
      }}
    >
      <InstanceList
        {...{ found, total, query, selected }}
        onSelect={choose}
        onQuery={(text) => {
          setQuery(text);
          choose(undefined);
        }}
      />
      <Canvas
        graph={drawn}
        selected={selected}
        lit={lit}
        isFocused={!!focus}
        note={
          drawn.instances.length < total
            ? `Drawing ${drawn.instances.length} of ${total}`
            : "Arrows point to dependencies"
        }
        onSelect={choose}
      >
        <button
          type="button"
          aria-pressed={!!focus}
          disabled={!relations || total > DRAWN}
          onClick={() => setWantsFocus(!wantsFocus)}
          style={{
            ...styles.control,
            ...(focus && { background: colors.chosen }),
            opacity: relations ? 1 : 0.5,
          }}
        >
          Neighbours only
        </button>
        {relations && (
          <button type="button" style={styles.control} onClick={() => follow(undefined)}>
            Deselect
          </button>
        )}
      </Canvas>
      <div
        ref={side}
        role="region"
        aria-label="Details"
        tabIndex={-1}
        style={{
          overflowY: "auto",
          outlineOffset: -2,
          ...(isNarrow && { gridRow: 2, borderBlock: `1px solid ${colors.line}` }),
        }}
      >
        {relations ? (
          <Details app={app} index={index} of={relations} history={history} onSelect={follow} />
        ) : (
          <Overview app={app} history={history} instances={graph.instances} onSelect={follow} />
        )}
      </div>
    </div>
  );
}
