import type { SubmitEvent } from "react";
import { useNavigate } from "react-router";
import { useActions, useValues } from "redux-modulist";
import { fieldOf } from "../../ui/format.js";
import type { SearchModule } from "./model.js";

/** A plain form, so it also works before the page has hydrated. */
export function SearchBox({ search }: { search: SearchModule }) {
  const navigate = useNavigate();
  const { term, typed } = useValues(search);
  const { setTyped } = useActions(search);

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    void navigate(`/search?${new URLSearchParams({ q: fieldOf(event.currentTarget, "q") })}`);
    setTyped(null);
  }

  return (
    <form className="search" role="search" action="/search" onSubmit={submit}>
      <input
        type="search"
        name="q"
        aria-label="Search the shop"
        placeholder="Search the shop"
        value={typed ?? term}
        onChange={({ target }) => setTyped(target.value)}
        maxLength={100}
      />
      <button aria-label="Search">
        <svg viewBox="0 0 20 20" aria-hidden>
          <path d="M9 3a6 6 0 1 0 .01 0zM13.5 13.5 18 18" />
        </svg>
      </button>
    </form>
  );
}
