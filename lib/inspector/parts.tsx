"use client";
import type { ReactNode } from "react";
import type { GraphInstance } from "../types/app.js";
import { colors, MONO, statusColors, styles } from "./theme.js";

export interface Selecting {
  onSelect: (id: string) => void;
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div
      role="group"
      aria-label={title}
      style={{ padding: "12px 14px", borderTop: `1px solid ${colors.line}` }}
    >
      <div
        aria-hidden
        style={{
          ...styles.muted,
          marginBottom: 6,
          fontSize: 10.5,
          fontWeight: 600,
          letterSpacing: 0.7,
          textTransform: "uppercase",
        }}
      >
        {title}
      </div>
      {children}
    </div>
  );
}

export function Name({
  instance,
  color = colors.accent,
  onSelect,
}: { instance: GraphInstance; color?: string } & Selecting): ReactNode {
  return (
    <button
      type="button"
      style={{ ...styles.link, color, font: `12px/1.7 ${MONO}` }}
      onClick={() => onSelect(instance.id)}
    >
      {instance.label}
    </button>
  );
}

export function Failure({ error }: { error: Error }): ReactNode {
  return (
    <div style={{ color: statusColors.failed, whiteSpace: "pre-wrap", overflowWrap: "anywhere" }}>
      {error.message}
    </div>
  );
}
