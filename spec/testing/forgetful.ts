// Run by errors.spec.ts in a process of its own: a test that causes an error and never calls finish().
import { testModule } from "redux-modulist/testing";
import { Api, offline, Todos } from "./todos.js";

const t = await testModule(Todos, { fakes: [[Api, offline]] });
void t.actions.fetchAll();
