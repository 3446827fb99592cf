import type { Source, Talk } from "@/modules/source";

const at = (time: string) => new Date(`2030-05-14T${time}:00Z`);

const talks: Talk[] = [
  {
    id: "state",
    title: "Where state belongs",
    room: "Hall",
    startsAt: at("09:00"),
    summary: "Which data the server owns, which the browser owns, and what happens where they meet.",
  },
  {
    id: "splitting",
    title: "Splitting a store",
    room: "Studio",
    startsAt: at("10:30"),
    summary: "Reducers that arrive with their page, and leave with it.",
  },
  {
    id: "offline",
    title: "A week offline",
    room: "Hall",
    startsAt: at("13:00"),
    summary: "What to store, how to migrate it, and what two tabs do to each other.",
  },
  {
    id: "testing",
    title: "Tests without mocks",
    room: "Studio",
    startsAt: at("15:15"),
    summary: "Real stores, real servers and a real browser, in under a minute.",
  },
];

export const database: Source = { talks: async () => talks };
