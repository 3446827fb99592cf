import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

/** Serves a list of notes on a free loopback port. `POST /notes` adds one and answers with all. */
export async function serveNotes(): Promise<{ url: string; close: () => Promise<void> }> {
  const notes: string[] = [];
  const server = createServer((request, response) => {
    const answer = (status: number, body: unknown): void =>
      void response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    if (request.url !== "/notes" || request.method !== "POST") return answer(404, "There is no such route.");
    json(request).then(
      (note) => {
        if (typeof note !== "string" || !note.trim()) return answer(422, "A note needs some text.");
        notes.push(note);
        answer(200, notes);
      },
      () => answer(400, "The body is not JSON."),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
