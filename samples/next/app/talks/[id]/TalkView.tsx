"use client";
import Link from "next/link";
import { useActions, useModule, useModuleState } from "redux-modulist";
import { SaveButton } from "@/app/saving";
import { Time } from "@/app/Time";
import { Details, Notes } from "@/modules";

export function TalkView() {
  const { talk, next } = useModuleState(useModule(Details));
  if (!talk) return null;
  return (
    <>
      <div className="row">
        <h1>{talk.title}</h1>
        <SaveButton talk={talk} />
      </div>
      <small>
        <Time of={talk.startsAt} /> · {talk.room}
      </small>
      <p>{talk.summary}</p>
      <NotesField />
      {next && <Link href={`/talks/${next.id}`}>Next: {next.title}</Link>}
    </>
  );
}

function NotesField() {
  const notes = useModule(Notes);
  const { text } = useModuleState(notes);
  const { setText } = useActions(notes);
  return (
    <label>
      Your notes for the day
      <textarea rows={4} value={text} onChange={(event) => setText(event.target.value)} />
    </label>
  );
}
