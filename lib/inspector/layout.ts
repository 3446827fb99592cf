import * as untyped from "@dagrejs/dagre";

export interface Point {
  x: number;
  y: number;
}

interface Dagre {
  Graph: new () => {
    setGraph(options: object): void;
    setNode(name: string, size: typeof BOX): void;
    setEdge(from: string, to: string, label: object): void;
    graph(): typeof BOX;
    node(name: string): Point;
    edge(from: string, to: string): { points: Point[] };
  };
  layout: (graph: object) => void;
}

// Dagre's declarations import without file extensions, so under NodeNext they resolve to `any`.
const dagre: Dagre = untyped;

export const BOX = { width: 168, height: 46 };

/** Dagre adds a node for each column that an edge crosses, and its time grows much faster than their number. */
const ROUTED_COLUMNS = 250;

/** All that a layout depends on: the number of boxes, and edges between positions in load order. */
export interface Shape {
  count: number;
  edges: [from: number, to: number][];
}

export interface Layout {
  width: number;
  height: number;
  /** The middle of each box. */
  centres: Point[];
  /** An SVG path for each edge. */
  paths: string[];
}

/** A line that leaves and meets each point horizontally. */
function curve(points: Point[]): string {
  const steps = points.map(({ x, y }, at) => {
    const last = points[at - 1];
    return last ? `C${(last.x + x) / 2},${last.y} ${(last.x + x) / 2},${y} ${x},${y}` : `M${x},${y}`;
  });
  return steps.join("");
}

/** The edges to hand to dagre: all, or in a dense graph two a box that join neighbouring columns. */
function chooseEdges({ count, edges }: Shape): Shape["edges"] {
  const depths = new Array<number>(count).fill(0);
  const span = ([from, to]: [number, number]): number => (depths[from] as number) - (depths[to] as number);
  for (const edge of [...edges].sort(([a], [b]) => a - b)) {
    depths[edge[0]] = (depths[edge[0]] as number) + Math.max(0, 1 - span(edge));
  }
  if (edges.reduce((sum, edge) => sum + span(edge), 0) <= ROUTED_COLUMNS) return edges;
  const kept = new Array<number>(count).fill(0);
  return edges.filter((edge) => span(edge) === 1 && (kept[edge[0]] as number)++ < 2);
}

/** Dependents go left of their dependencies. */
export function layOut(shape: Shape): Layout {
  if (!shape.count) return { ...BOX, centres: [], paths: [] };
  const chosen = chooseEdges(shape);
  const isRouted = chosen === shape.edges;
  const graph = new dagre.Graph();
  // The longest path gives each box the column of its depth, so the edges left out also run left to right.
  const ranker = isRouted ? "network-simplex" : "longest-path";
  graph.setGraph({ rankdir: "LR", ranker, nodesep: 18, edgesep: 10, ranksep: 56 });
  for (let at = 0; at < shape.count; at++) graph.setNode(`n${at}`, { ...BOX });
  for (const [from, to] of chosen) graph.setEdge(`n${from}`, `n${to}`, {});
  dagre.layout(graph);

  const centres = Array.from({ length: shape.count }, (_, at) => graph.node(`n${at}`));
  const paths = shape.edges.map(([from, to]) => {
    const [start, end] = [centres[from] as Point, centres[to] as Point];
    const route = isRouted ? graph.edge(`n${from}`, `n${to}`).points.slice(1, -1) : [];
    // Dagre's points alternate between a gap and a column. The line runs straight through each column.
    const passes = route
      .filter((_, at) => at % 2)
      .flatMap(({ x, y }) => [-1, 1].map((side) => ({ x: x + (side * BOX.width) / 2, y })));
    return curve([
      { x: start.x + BOX.width / 2, y: start.y },
      ...passes,
      { x: end.x - BOX.width / 2, y: end.y },
    ]);
  });
  const { width, height } = graph.graph();
  return { width, height, centres, paths };
}
