import { notFound } from "next/navigation";
import { Hydrate } from "redux-modulist";
import { Details } from "@/modules";
import { withApp } from "@/server/withApp";
import { TalkView } from "./TalkView";

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  const snapshot = await withApp(async (app) => {
    await app.load(Details);
    const { actions, values } = app.bind(Details);
    await actions.open(id);
    return values.talk ? app.snapshot({ only: [Details] }) : notFound();
  });
  return (
    <Hydrate snapshot={snapshot}>
      <TalkView />
    </Hydrate>
  );
}
