import { token } from "redux-modulist";

export interface Talk {
  id: string;
  title: string;
  room: string;
  startsAt: Date;
  summary: string;
}

/** Where talks come from: the database on the server, and HTTP in the browser. */
export interface Source {
  talks: () => Promise<Talk[]>;
}

export const Source = token<Source>("Source");

export const overHttp: Source = {
  async talks() {
    const response = await fetch("/api/talks");
    if (!response.ok) throw new Error(`The talks could not be fetched: ${response.status}.`);
    const talks: Talk[] = await response.json();
    return talks.map((talk) => ({ ...talk, startsAt: new Date(talk.startsAt) }));
  },
};
