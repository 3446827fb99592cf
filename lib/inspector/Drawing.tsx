"use client";
import { useId, type ReactNode } from "react";
import type { GraphInstance } from "../types/index.js";
import { BOX, type Layout, type Point } from "./layout.js";
import type { ShownGraph } from "./relations.js";
import { clip, colors, formatTime, MONO, statusColors } from "./theme.js";

interface DrawingProps {
  graph: ShownGraph;
  layout: Layout;
  selected: string | undefined;
  /** The instances that stand out. Without it, all do. */
  lit: ReadonlySet<string> | undefined;
  /** Too far out for text: boxes become blocks in the colour of their status. */
  isFar: boolean;
  onSelect: (id: string) => void;
}

/** The boxes and arrows, in the layout's coordinates. */
export function Drawing({ graph, layout, selected, lit, isFar, onSelect }: DrawingProps): ReactNode {
  const prefix = useId().replace(/\W/g, "");
  const tones = ["edge", "accent", "dependent", "coupling"] as const;
  const faint = graph.edges.length > 100 ? 0.3 : 1;
  return (
    <>
      {tones.map((tone) => (
        <marker
          key={tone}
          id={prefix + tone}
          markerUnits="userSpaceOnUse"
          markerWidth={8}
          markerHeight={8}
          refX={8}
          refY={4}
          orient="auto"
        >
          <path d="M0,0L8,4L0,8z" fill={colors[tone]} />
        </marker>
      ))}
      {graph.edges.map(({ from, to, type }, at) => {
        const tone =
          type === "read"
            ? "coupling"
            : from === selected
              ? "accent"
              : to === selected
                ? "dependent"
                : "edge";
        return (
          <path
            key={at}
            d={layout.paths[at]}
            fill="none"
            stroke={colors[tone]}
            strokeOpacity={tone === "edge" ? faint * (lit ? 0.6 : 1) : 1}
            strokeWidth={isFar ? 0.8 : type === "own" ? 3 : 1.4}
            vectorEffect={isFar ? "non-scaling-stroke" : undefined}
            strokeDasharray={type === "optional" ? "5 4" : type === "read" ? "2 3" : undefined}
            markerEnd={`url(#${prefix}${tone})`}
          />
        );
      })}
      {graph.instances.map((instance, at) => (
        <Box
          key={instance.id}
          instance={instance}
          centre={layout.centres[at] as Point}
          isSelected={instance.id === selected}
          isDim={!!lit && !lit.has(instance.id)}
          isFar={isFar}
          onSelect={onSelect}
        />
      ))}
    </>
  );
}

interface BoxProps extends Pick<DrawingProps, "isFar" | "onSelect"> {
  instance: GraphInstance;
  centre: Point;
  isSelected: boolean;
  isDim: boolean;
}

function Box({ instance, centre, isSelected, isDim, isFar, onSelect }: BoxProps): ReactNode {
  const { id, label, type, status, startTime, holders } = instance;
  const isModule = type === "module";
  const notes = [
    isModule ? status : type,
    isModule && startTime !== null && formatTime(startTime),
    holders.length && "held",
  ];
  const near = isSelected ? colors.chosen : isDim ? colors.canvas : colors.raised;
  const far = isSelected ? colors.accent : isDim ? colors.line : statusColors[status];
  const outline = status === "failed" || status === "loading" ? statusColors[status] : colors.edge;
  return (
    <g
      transform={`translate(${centre.x - BOX.width / 2} ${centre.y - BOX.height / 2})`}
      cursor="pointer"
      onClick={() => onSelect(id)}
    >
      <title>{label}</title>
      <rect
        {...BOX}
        rx={isModule ? 7 : BOX.height / 2}
        fill={isFar ? far : near}
        stroke={isSelected ? colors.accent : isDim ? colors.line : outline}
        strokeWidth={isSelected ? 2 : 1}
        strokeDasharray={status === "disabled" ? "4 3" : undefined}
      />
      <g opacity={isDim ? 0.65 : 1} display={isFar ? "none" : undefined}>
        <circle cx={17} cy={BOX.height / 2} r={4.5} fill={statusColors[status]} />
        {/* Keyed instances differ only at the end, so a long name loses its middle. */}
        <text x={30} y={20} fill={colors.text} fontSize={13} fontFamily={MONO}>
          {label.length > 17 ? clip(label, 9) + [...label].slice(-8).join("") : label}
        </text>
        <text x={30} y={36} fill={colors.muted} fontSize={10.5}>
          {notes.filter(Boolean).join(" · ")}
        </text>
      </g>
    </g>
  );
}
