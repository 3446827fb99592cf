"use client";
import type { ReactNode } from "react";
import type { App } from "../types/app.js";
import type { GraphInstance } from "../types/index.js";
import type { ActionHistory } from "./history.js";
import { internalsOf } from "./internals.js";
import { Failure, Name, Section } from "./parts.js";
import { formatTime, MONO, statusColors, styles } from "./theme.js";
import { Timeline } from "./Timeline.js";

interface OverviewProps {
  app: App;
  instances: readonly GraphInstance[];
  history: ActionHistory;
  onSelect: (id: string) => void;
}

const row = { display: "flex", justifyContent: "space-between", alignItems: "baseline", gap: 8 };

/** The app as a whole, shown while no instance is selected. */
export function Overview({ app, instances, history, onSelect }: OverviewProps): ReactNode {
  const failures = [...(internalsOf(app, "<Inspector>").isolator()?.failures() ?? [])];
  const slowest = instances
    .flatMap((instance) => {
      const { type, startTime: time } = instance;
      // A service with no hooks takes no time.
      return time !== null && (type === "module" || (type === "service" && time)) ? { instance, time } : [];
    })
    .sort((a, b) => b.time - a.time)
    .slice(0, 5);
  return (
    <>
      <div style={{ ...styles.muted, padding: 14, lineHeight: "20px" }}>
        {instances.length ? "Select an instance to see its state." : "No module is loaded."}
      </div>
      {failures.length > 0 && (
        <Section title="Isolated and failed">
          {failures.map(([name, { error }]) => (
            <div key={name} style={{ marginBottom: 6 }}>
              <div style={{ font: `12px/1.7 ${MONO}` }}>{name}</div>
              <Failure error={error} />
            </div>
          ))}
        </Section>
      )}
      <Section title="Status">
        {Object.entries(statusColors).map(([status, color]) => (
          <div key={status} style={row}>
            <span style={{ color }}>{status}</span>
            {instances.filter((instance) => instance.status === status).length}
          </div>
        ))}
      </Section>
      {slowest.length > 0 && (
        <Section title="Slowest starts">
          {slowest.map(({ instance, time }) => (
            <div key={instance.id} style={row}>
              <Name instance={instance} onSelect={onSelect} />
              <span style={{ flex: "none" }}>{formatTime(time)}</span>
            </div>
          ))}
        </Section>
      )}
      <Timeline history={history} />
    </>
  );
}
