import type { InstanceOf } from "redux-modulist";
import type { Page } from "./index.js";

export function Layout({ Module: { views } }: { Module: InstanceOf<typeof Page> }) {
  return (
    <main>
      <header>
        <div>
          <h1>Todos</h1>
          <p>One list module mounted twice, each with its own adder.</p>
        </div>
        <views.filter />
      </header>
      <div className="lists">
        <views.work title="Work" />
        <views.home title="Home" />
      </div>
      <footer>
        <span>
          <kbd>Tab</kbd> move
        </span>
        <span>
          <kbd>Enter</kbd> add
        </span>
        <span>
          <kbd>Space</kbd> tick
        </span>
        <span>
          <kbd>1</kbd> <kbd>2</kbd> <kbd>3</kbd> filter
        </span>
      </footer>
    </main>
  );
}
