"use client";
import Link from "next/link";
import { useActions, useModule, useModuleState } from "redux-modulist";
import { Agenda } from "@/modules";
import { SaveButton } from "./saving";
import { Time } from "./Time";

export function AgendaView() {
  const agenda = useModule(Agenda);
  const { talks, room } = useModuleState(agenda);
  const { setRoom } = useActions(agenda);
  const rooms = [...new Set(talks.map((talk) => talk.room))];
  return (
    <>
      <div className="row">
        <h1>Agenda</h1>
        <select aria-label="Room" value={room} onChange={(event) => setRoom(event.target.value)}>
          <option value="">All rooms</option>
          {rooms.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <ul>
        {talks
          .filter((talk) => !room || talk.room === room)
          .map((talk) => (
            <li key={talk.id} className="row">
              <Time of={talk.startsAt} />
              <Link href={`/talks/${talk.id}`}>{talk.title}</Link>
              <small>{talk.room}</small>
              <SaveButton talk={talk} />
            </li>
          ))}
      </ul>
    </>
  );
}
