"use client";
import { useState, useSyncExternalStore, type ReactNode } from "react";
import type { ActionHistory, Moment } from "./history.js";
import { Section } from "./parts.js";
import { colors, MONO, styles } from "./theme.js";

const SHOWN = 50;

const code = { font: `11.5px/1.6 ${MONO}`, overflowWrap: "anywhere" } as const;

/** The recent actions, newest first. With `instance`, those that it dispatched or that changed its state. */
export function Timeline({ history, instance }: { history: ActionHistory; instance?: string }): ReactNode {
  const all = useSyncExternalStore(history.subscribe, history.moments, history.moments);
  const [opened, open] = useState<number>();
  const concerns = ({ changed, by }: Moment): boolean =>
    !instance || changed.includes(instance) || by?.module === instance;
  const shown = all.filter(concerns).slice(-SHOWN).reverse();
  return (
    <Section title="Recent actions">
      {!shown.length && <div style={styles.muted}>None since the inspector opened.</div>}
      {shown.map((moment) => (
        <div key={moment.id}>
          <button
            type="button"
            aria-expanded={moment.id === opened}
            style={{ ...styles.link, ...code, color: moment.changed.length ? colors.text : colors.muted }}
            onClick={() => open(moment.id === opened ? undefined : moment.id)}
          >
            <span aria-hidden style={styles.muted}>
              {moment.id === opened ? "▾ " : "▸ "}
            </span>
            {moment.type}
          </button>
          {moment.id === opened && <Account moment={moment} all={all} />}
        </div>
      ))}
    </Section>
  );
}

/** The actions that led to one, the nearest first, as far as the history goes back. */
function causesOf(moment: Moment, all: readonly Moment[]): Moment[] {
  const cause = all.find(({ id }) => id === moment.cause);
  return cause ? [cause, ...causesOf(cause, all)] : [];
}

const senderOf = ({ by, type }: Moment): string =>
  by
    ? `${by.module}, ${by.feature}`
    : type.startsWith("@modulist/")
      ? "the app"
      : "a component, or other code";

function Account({ moment, all }: { moment: Moment; all: readonly Moment[] }): ReactNode {
  const facts: Record<string, ReactNode[]> = {
    By: [senderOf(moment)],
    "Caused by": causesOf(moment, all).map(({ type, by }) => (by ? `${type} (${by.module})` : type)),
    Changed: moment.changes.map(({ place, before, after }) => (
      <>
        {place}: <span style={styles.muted}>{before} → </span>
        <span style={{ color: colors.string }}>{after}</span>
      </>
    )),
    Woke: moment.wakes.map(({ who, read, count }) => (
      <>
        {who}
        {count > 1 && ` ×${count}`} <span style={styles.muted}>reads {read}</span>
      </>
    )),
  };
  return (
    <dl style={{ margin: "2px 0 8px 4px", paddingLeft: 9, borderLeft: `2px solid ${colors.line}` }}>
      {Object.entries(facts)
        .filter(([, lines]) => lines.length)
        .map(([name, lines]) => (
          <div key={name} role="group" aria-label={name} style={{ marginBottom: 4 }}>
            <dt style={{ ...styles.muted, fontSize: 11 }}>{name}</dt>
            {lines.map((line, at) => (
              <dd key={at} style={{ ...code, margin: 0 }}>
                {line}
              </dd>
            ))}
          </div>
        ))}
    </dl>
  );
}
