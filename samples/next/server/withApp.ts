import type { App } from "redux-modulist";
import { makeApp } from "@/modules";
import { database } from "./database";

/** Runs `work` with an app that no other request sees. */
export async function withApp<T>(work: (app: App) => Promise<T>): Promise<T> {
  const app = makeApp(database);
  try {
    await app.start();
    return await work(app);
  } finally {
    await app.dispose();
  }
}
