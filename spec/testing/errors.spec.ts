import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { defineFeature, Modulist } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, offline, rejectionOf, Todos } from "./todos.js";

describe("a module's errors in a module test", () => {
  const start = (api: any = offline) => testModule(Todos, { fakes: [[Api, api]] });

  it("reject open and later waits at once, and finish too, but only once", async () => {
    const t = await start();
    const open = rejectionOf(t.waitForAction("never", { timeout: Infinity }));
    void t.actions.fetchAll();
    const error = await open;
    expect(error).to.include({ code: "TEST_FAILED", module: "todos", feature: "model", cause: t.errors[0] });
    expect((await rejectionOf(t.waitForState(() => true))).message).to.include("offline");
    await sleep(5);
    expect((await rejectionOf(t.finish())).message).to.include("An error was not expected");
    await t.finish();
  });

  it("fail finish when a module throws while stopping", async () => {
    const stop = () => sleep(5).then(() => Promise.reject(new Error("stuck")));
    const t = await testModule(() => Modulist({ name: "door", lifecycle: () => ({ stop }) }));
    expect((await rejectionOf(t.finish())).message).to.include("stuck");
  });

  for (const pattern of ["offl", /^OFFLINE$/gi, (error) => error instanceof Error]) {
    it(`pass when expected as ${String(pattern)}, however often they come`, async () => {
      const t = await start();
      t.expectError(pattern);
      await rejectionOf(t.actions.fetchAll());
      await rejectionOf(t.actions.fetchAll());
      await sleep(5);
      await t.waitForAction(t.module.actions.fetchAll.rejected);
      expect(t.errors).to.have.length(2);
      await t.finish();
    });
  }

  it("are all listed when they are not the expected one, whatever was thrown", async () => {
    const t = await start({ list: () => Promise.reject({ status: 500 }) });
    t.expectError("404");
    await rejectionOf(t.actions.fetchAll());
    await rejectionOf(t.actions.fetchAll());
    expect((await rejectionOf(t.finish())).message)
      .to.include("2 errors")
      .and.include('{"status":500}');
  });

  it("fail finish when an expected one never comes", async () => {
    const t = await start();
    t.expectError(/offline/);
    expect(() => t.expectError(404 as any)).to.throw("BAD_ARGUMENT");
    expect((await rejectionOf(t.finish())).message).to.include("none matched /offline/");
  });

  it("can be expected right after a slow start during which they came", async () => {
    const noisy = defineFeature({ feature: "noisy", assemble: (_, { report }) => (report("early"), {}) });
    const Slow = () => Modulist({ name: "slow", lifecycle: () => ({ init: () => sleep(10) }) });
    const t = await testModule(Slow, { features: [noisy] });
    t.expectError("early");
    await sleep(5);
    expect(t.errors).to.eql(["early"]);
    await t.finish();
  });

  it("fail the process of a test that forgets to finish", function () {
    this.timeout(120_000);
    const flags = ["--import=./spec/support/register.js", "--conditions=modulist-source"];
    const { status, stderr } = spawnSync(process.execPath, [...flags, "spec/testing/forgetful.ts"], {
      cwd: join(import.meta.dirname, "../.."),
      encoding: "utf8",
    });
    expect(stderr).to.include("[TEST_FAILED]").and.include("todos: Error: offline");
    expect(status).to.equal(1);
  });
});
