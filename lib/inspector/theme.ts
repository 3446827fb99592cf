import type { CSSProperties } from "react";
import type { GraphInstance } from "../types/index.js";

// React sets style props through the CSSOM, which a content security policy allows. A <style> element it does not.

export const colors = {
  canvas: "#0f131a",
  panel: "#161b24",
  raised: "#1f2633",
  line: "#2e3747",
  edge: "#566379",
  text: "#e4e9f2",
  muted: "#9aa6ba",
  accent: "#7cb7ff",
  chosen: "#1d3557",
  dependent: "#d2a8ff",
  coupling: "#ffa657",
  string: "#9fdfb0",
};

export const statusColors: Record<GraphInstance["status"], string> = {
  ready: "#4cc983",
  loading: "#f0b849",
  failed: "#ff7b72",
  idle: "#9aa6ba",
  disabled: "#8791a3",
};

export const MONO = "ui-monospace, SFMono-Regular, Menlo, Consolas, monospace";

export const styles = {
  control: {
    boxSizing: "border-box",
    height: 28,
    minHeight: 0,
    margin: 0,
    padding: "0 10px",
    border: "1px solid #2e3747",
    borderRadius: 6,
    background: "#1f2633",
    color: "inherit",
    font: "inherit",
    cursor: "pointer",
  },
  link: {
    minHeight: 0,
    margin: 0,
    padding: 0,
    border: 0,
    background: "none",
    color: "#7cb7ff",
    font: "inherit",
    textAlign: "left",
    overflowWrap: "anywhere",
    cursor: "pointer",
  },
  list: { margin: 0, padding: 0, listStyle: "none" },
  column: { display: "flex", flexDirection: "column", minWidth: 0, minHeight: 0 },
  muted: { color: "#9aa6ba" },
} satisfies Record<string, CSSProperties>;

export const formatTime = (milliseconds: number): string =>
  `${milliseconds < 10 ? milliseconds.toFixed(1) : Math.round(milliseconds)} ms`;

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}
