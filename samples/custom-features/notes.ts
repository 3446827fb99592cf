import type { UnknownAction } from "redux";
import { inject, Modulist, type AppDispatch, type InstanceOf } from "redux-modulist";
import { controller } from "./controller.js";
import { Services, type FetchMark } from "./services.js";

class NotesController {
  items: string[] = [];
  draft = "";
  problem: string | null = null;

  get count(): number {
    return this.items.length;
  }

  write(text: string): void {
    this.draft = text;
  }

  received(items: string[]): void {
    this.items = items;
    this.problem = null;
  }

  failed(problem: string): void {
    this.problem = problem;
  }
}

export const Notes = inject([Services], () =>
  Modulist({ name: "notes", controller: NotesController }, [controller]),
);

/** One action with three marks: it keeps a copy of the note, posts it, and clears the draft. */
export const save =
  ({ actions }: InstanceOf<typeof Notes>, text: string) =>
  async (dispatch: AppDispatch): Promise<void> => {
    const $fetch: FetchMark = {
      path: "/notes",
      body: text,
      done: actions.received.type,
      failed: actions.failed.type,
    };
    const action: UnknownAction = {
      type: "notes/save",
      payload: text,
      $storage: "last note",
      $batch: [actions.write("")],
      $fetch,
    };
    await Promise.resolve(dispatch(action));
  };
