import { useId, useRef } from "react";
import { useSelector } from "react-redux";
import { useActions, useModuleState, type InstanceOf } from "redux-modulist";
import type { List } from "./index.js";

export function TodoList({ Module, title }: { Module: InstanceOf<typeof List>; title: string }) {
  const { items, problem } = useModuleState(Module);
  const visible = useSelector(Module.selectors.visible);
  const show = useSelector(Module.selectors.filter.show);
  const { toggle, remove, clearDone } = useActions(Module);
  const open = items.filter(({ done }) => !done).length;
  const headingId = useId();
  const heading = useRef<HTMLHeadingElement>(null);

  /** When the focused control goes away, the keyboard carries on from a neighbour, or else from the heading. */
  function keepFocus(control: Element): void {
    if (control !== document.activeElement) return;
    const row = control.closest("li");
    const neighbour = row?.nextElementSibling ?? row?.previousElementSibling;
    (neighbour?.querySelector("input") ?? heading.current)?.focus();
  }

  return (
    <section className="list" aria-labelledby={headingId}>
      <header>
        <h2 id={headingId} ref={heading} tabIndex={-1}>
          {title}
        </h2>
        <span role="status">{open} open</span>
      </header>
      <Module.views.adder label={`Add to ${title}`} />
      {problem && <p role="alert">{problem}</p>}
      <ul>
        {visible.map(({ id, text, done }) => (
          <li key={id}>
            <label>
              <input
                type="checkbox"
                checked={done}
                onChange={({ currentTarget }) => {
                  if (show !== "all") keepFocus(currentTarget);
                  toggle(id);
                }}
              />
              <span>{text}</span>
            </label>
            <button
              aria-label={`Remove ${text}`}
              onClick={({ currentTarget }) => {
                keepFocus(currentTarget);
                remove(id);
              }}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
      {!visible.length && (
        <p className="empty">{items.length ? `Nothing is ${show}.` : "Nothing to do yet."}</p>
      )}
      {open < items.length && (
        <button
          className="clear"
          onClick={({ currentTarget }) => {
            keepFocus(currentTarget);
            clearDone();
          }}
        >
          Clear {items.length - open} done
        </button>
      )}
    </section>
  );
}
