import { useEffect, useRef, type SubmitEvent } from "react";
import { useNavigate, useSearchParams } from "react-router";
import { fieldOf } from "../../ui/format.js";

/** A plain form, so it also works before the page has hydrated. */
export function SearchBox() {
  const navigate = useNavigate();
  const term = useSearchParams()[0].get("q") ?? "";
  const input = useRef<HTMLInputElement>(null);

  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = term;
  }, [term]);

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    void navigate(`/search?${new URLSearchParams({ q: fieldOf(event.currentTarget, "q") })}`);
  }

  return (
    <form className="search" role="search" action="/search" onSubmit={submit}>
      <input
        ref={input}
        type="search"
        name="q"
        aria-label="Search the shop"
        placeholder="Search the shop"
        defaultValue={term}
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
