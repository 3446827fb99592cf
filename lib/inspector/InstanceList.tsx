"use client";
import { useEffect, useId, useRef, type KeyboardEvent, type ReactNode } from "react";
import type { GraphInstance } from "../types/index.js";
import { colors, MONO, statusColors, styles } from "./theme.js";

const ROWS = 500;

interface InstanceListProps {
  found: readonly GraphInstance[];
  total: number;
  query: string;
  selected: string | undefined;
  onQuery: (query: string) => void;
  onSelect: (id: string) => void;
}

/** The search field and what it finds. This is the keyboard's way to every instance. */
export function InstanceList({
  found,
  total,
  query,
  selected,
  onQuery,
  onSelect,
}: InstanceListProps): ReactNode {
  const id = useId();
  const list = useRef<HTMLUListElement>(null);
  const rows = found.slice(0, ROWS);
  const current = rows.findIndex((row) => row.id === selected);
  const active = current < 0 ? undefined : `${id}-${current}`;

  useEffect(() => {
    // scrollIntoView would scroll the page around the inspector too.
    const box = list.current as HTMLElement;
    const row = box.children[current] as HTMLElement | undefined;
    if (!row) return;
    box.scrollTop = Math.min(
      row.offsetTop,
      Math.max(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight),
    );
  }, [current]);

  function onKeyDown(event: KeyboardEvent): void {
    const targets: Record<string, number> = {
      ArrowDown: current + 1,
      ArrowUp: current - 1,
      Enter: current,
      // In the search field these two move the caret.
      ...(event.currentTarget === list.current && { Home: 0, End: rows.length - 1 }),
    };
    const target = targets[event.key];
    if (target === undefined || event.nativeEvent.isComposing) return;
    event.preventDefault();
    const row = rows[Math.max(0, target)];
    if (row) onSelect(row.id);
  }

  return (
    <div style={styles.column}>
      <div style={{ padding: 10, borderBottom: `1px solid ${colors.line}` }}>
        <input
          type="search"
          aria-label="Search instances"
          aria-controls={id}
          aria-activedescendant={active}
          placeholder="Name, kind or status"
          spellCheck={false}
          value={query}
          onChange={(event) => onQuery(event.target.value)}
          onKeyDown={onKeyDown}
          style={{
            ...styles.control,
            display: "block",
            width: "100%",
            background: colors.canvas,
            cursor: "text",
          }}
        />
      </div>
      <ul
        ref={list}
        id={id}
        role="listbox"
        aria-label="Instances"
        aria-activedescendant={active}
        tabIndex={0}
        onKeyDown={onKeyDown}
        style={{ ...styles.list, flex: "1 1 0", position: "relative", overflowY: "auto", outlineOffset: -2 }}
      >
        {rows.map(({ id: key, label, status, type }, at) => (
          <li
            key={key}
            id={`${id}-${at}`}
            role="option"
            aria-selected={at === current}
            aria-label={`${label}, ${status}`}
            title={label}
            onClick={() => onSelect(key)}
            style={{
              display: "flex",
              alignItems: "center",
              gap: 8,
              margin: 0,
              padding: "4px 12px",
              cursor: "pointer",
              background: at === current ? colors.chosen : "none",
            }}
          >
            <span
              style={{ flex: "none", width: 7, height: 7, borderRadius: 4, background: statusColors[status] }}
            />
            <span
              style={{
                flex: 1,
                font: `12px/1.6 ${MONO}`,
                overflow: "hidden",
                textOverflow: "ellipsis",
                whiteSpace: "nowrap",
              }}
            >
              {label}
            </span>
            <span style={{ ...styles.muted, fontSize: 11 }}>
              {status !== "ready" ? status : type !== "module" && type}
            </span>
          </li>
        ))}
      </ul>
      <div
        role="status"
        style={{ ...styles.muted, padding: "6px 12px", fontSize: 11, borderTop: `1px solid ${colors.line}` }}
      >
        {rows.length < total && `${rows.length} of `}
        {total} {total === 1 ? "instance" : "instances"}
      </div>
    </div>
  );
}
