"use client";
import type { ReactNode } from "react";
import type { Load } from "../app/load.js";
import { nameOf } from "../container/instance.js";
import type { App } from "../types/index.js";
import type { ActionHistory } from "./history.js";
import { internalsOf } from "./internals.js";
import { Failure, Name, Section, type Selecting } from "./parts.js";
import { whyLoaded, type Index, type Link, type Relations } from "./relations.js";
import { StateTree } from "./StateTree.js";
import { colors, formatTime, MONO, statusColors, styles } from "./theme.js";
import { Timeline } from "./Timeline.js";

const LINKS = 100;

const reasons: Record<string, string> = {
  modules: "Listed in modules",
  load: "Held by app.load()",
  get: "Made by app.get()",
  react: "Held by a mounted component",
  snapshot: "Named in the snapshot",
  child: "Used by a child app",
};

/** Each holder once, with its count. */
function countHolders(holders: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const holder of holders) counts.set(holder, (counts.get(holder) ?? 0) + 1);
  return [...counts].map(([holder, count]) => (count > 1 ? `${holder} ×${count}` : holder));
}

/** All that is known of one instance. */
export function Details({
  app,
  index,
  of,
  history,
  onSelect,
}: { app: App; index: Index; of: Relations; history: ActionHistory } & Selecting): ReactNode {
  const { instance, dependencies, dependents } = of;
  const { id, label, type, status, kinds, holders, startTime, statePath } = instance;
  const chain = whyLoaded(index, instance);
  const facts = {
    Status: <span style={{ color: statusColors[status] }}>{status}</span>,
    Type: type,
    Kinds: kinds.join(", ") || "none",
    Holders: countHolders(holders).join(", ") || "none of its own",
    "Start time": startTime === null ? "not started" : formatTime(startTime),
  };
  const own = internalsOf(app, "<Inspector>")
    .instances()
    .filter((each) => nameOf(each) === label);
  const callers = own.flatMap(({ holds }) =>
    [...holds].flatMap(({ load }) => [...((load as Load | undefined)?.callers ?? [])]),
  );
  const error = own.find((each) => each.error)?.error;
  const why = [...new Set(chain[0]?.holders)].map((holder) => reasons[holder] ?? `Held during ${holder}`);
  return (
    <>
      <div
        role="heading"
        aria-level={2}
        style={{ padding: "14px 14px 0", font: `600 15px/20px ${MONO}`, overflowWrap: "anywhere" }}
      >
        {label}
      </div>
      <dl
        style={{
          display: "grid",
          gridTemplateColumns: "76px 1fr",
          gap: "3px 8px",
          margin: 0,
          padding: "10px 14px 14px",
        }}
      >
        {Object.entries(facts).map(([name, value]) => (
          <div key={name} style={{ display: "contents" }}>
            <dt style={styles.muted}>{name}</dt>
            <dd style={{ margin: 0 }}>{value}</dd>
          </div>
        ))}
      </dl>
      {error && (
        <Section title="Error">
          <Failure error={error} />
        </Section>
      )}
      {callers.length > 0 && (
        <Section title="Held by">
          {countHolders(callers.slice(0, LINKS).map((caller) => caller() ?? "an unnamed function")).map(
            (text) => (
              <div key={text} style={{ font: `12px/1.7 ${MONO}`, overflowWrap: "anywhere" }}>
                {text}
              </div>
            ),
          )}
        </Section>
      )}
      <Section title="Why it is loaded">
        <div>{why.join("; ") || "Nothing holds it any more"}:</div>
        {(chain.length ? chain : [instance]).map((step, at) => (
          <span key={step.id}>
            {at > 0 && <span style={styles.muted}> → </span>}
            <Name instance={step} onSelect={onSelect} />
          </span>
        ))}
      </Section>
      {statePath && (
        <Section title="State">
          <StateTree key={id} app={app} path={statePath} />
        </Section>
      )}
      {type === "module" && <Timeline key={label} history={history} instance={label} />}
      <Links title="Reads without injecting" color={colors.coupling} links={of.reads} onSelect={onSelect} />
      <Links
        title="Read without injection by"
        color={colors.coupling}
        links={of.readers}
        onSelect={onSelect}
      />
      <Links title="Depends on" color={colors.accent} links={dependencies} onSelect={onSelect} />
      <Links title="Needed by" color={colors.dependent} links={dependents} onSelect={onSelect} />
    </>
  );
}

function Links({
  title,
  color,
  links,
  onSelect,
}: { title: string; color: string; links: Link[] } & Selecting): ReactNode {
  if (!links.length) return null;
  return (
    <Section title={title}>
      {links.slice(0, LINKS).map(({ instance, type }, at) => (
        <div key={at}>
          <Name instance={instance} color={color} onSelect={onSelect} />
          {type !== "required" && type !== "read" && (
            <span style={{ ...styles.muted, fontSize: 11 }}> {type}</span>
          )}
        </div>
      ))}
      {links.length > LINKS && <div style={styles.muted}>and {links.length - LINKS} more</div>}
    </Section>
  );
}
