import { isPlain } from "@reduxjs/toolkit";
import { createApp, lazy, provideValue } from "redux-modulist";
import { Saved } from "./saved";
import { Source } from "./source";

export const Agenda = lazy("agenda", () => import("./agenda"));
export const Details = lazy("details", () => import("./details"));
export const Notes = lazy("notes", () => import("./notes"));

const isSerializable = (value: unknown) => value instanceof Date || isPlain(value);

export const makeApp = (source: Source) =>
  createApp({
    modules: [Saved, Agenda, Details, Notes],
    bindings: [provideValue(Source, source)],
    middleware: (getDefault) => getDefault({ serializableCheck: { isSerializable } }),
    hot: true,
  });
