import { Hydrate } from "redux-modulist";
import { Agenda } from "@/modules";
import { withApp } from "@/server/withApp";
import { AgendaView } from "./AgendaView";

export default async function Page() {
  const snapshot = await withApp(async (app) => {
    await app.load(Agenda);
    return app.snapshot({ only: [Agenda] });
  });
  return (
    <Hydrate snapshot={snapshot}>
      <AgendaView />
    </Hydrate>
  );
}
