import { join } from "node:path";
import { expect } from "chai";
import type { Page } from "playwright-core";
import { createServer, type ViteDevServer } from "vite";
import { useBrowser } from "../support/browser.js";

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });
const rows = (page: Page) => page.getByRole("list", { name: "Issues" }).getByRole("link");
const widgets = (page: Page) => page.getByLabel("Widget shows");

// The development server, as `npm run tracker` starts it, so that any warning fails a test.
describe("the tracker in Chromium", () => {
  const browser = useBrowser();
  let server: ViteDevServer;

  before("serve", async () => {
    // Vite sets NODE_ENV in this process, and later suites need theirs.
    const hadMode = "NODE_ENV" in process.env;
    const root = join(import.meta.dirname, "../../samples/tracker");
    server = await createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    if (!hadMode) delete process.env.NODE_ENV;
  });
  after(() => server?.close());

  async function visit(path: string, user = "lead", width = 1280) {
    const baseURL = server.resolvedUrls!.local[0];
    const watched = await browser.open(undefined, { baseURL, viewport: { width, height: 800 } });
    watched.allow(/InvariantMiddleware took/);
    await watched.page.goto(path);
    await button(watched.page, `Continue as ${user}`).click();
    await watched.page.getByText("Live", { exact: true }).waitFor();
    return watched;
  }

  async function beside(page: Page, path: string) {
    const opened = page.waitForEvent("popup");
    await page.evaluate((to) => void open(to, "", "noopener"), path);
    const other = await opened;
    await other.getByText("Live", { exact: true }).waitFor();
    return other;
  }

  it("restores each workspace's widgets after a reload, and deletes one with its entry", async () => {
    const { page } = await visit("/");
    await button(page, "Add a widget").click();
    await widgets(page).nth(1).selectOption("done");
    await link(page, "mobile").click();
    await link(page, "Keep drafts while offline").waitFor();
    expect(await widgets(page).count()).to.equal(1);
    await page.goto("/w/website");
    await link(page, "Compress the hero image").waitFor();
    await button(page, "Remove the widget").nth(1).click();
    await page.reload();
    await widgets(page).waitFor();
    expect(await page.evaluate(() => Object.keys(localStorage))).to.eql(["tracker#board.dashboard#website"]);
  });

  it("keeps the list's filters in the URL", async () => {
    const { page } = await visit("/w/website/issues?status=doing");
    await rows(page).nth(1).waitFor();
    await page.getByRole("searchbox").pressSequentially("a dark");
    await page.waitForURL("**/issues?status=doing&q=a+dark");
    await page.reload();
    await rows(page).waitFor();
    expect(await rows(page).allTextContents()).to.eql(["Add a dark theme"]);
    await link(page, "mobile").click();
    await link(page, "Issues").click();
    await rows(page).nth(2).waitFor();
  });

  it("autosaves, shows a field's error, saves on leaving, and tells another tab", async () => {
    const { page, allow } = await visit("/w/mobile/issues/1");
    allow("status of 422");
    const other = await beside(page, "/w/mobile/issues");
    await page.getByLabel("Title").fill("");
    await page.getByRole("alert").getByText("An issue needs a title.").waitFor();
    await page.getByLabel("Title").fill("<b>Camera</b>");
    await page.getByRole("status").getByText("Saved", { exact: true }).waitFor();
    await link(other, "<b>Camera</b>").waitFor();
    await page.getByLabel("Title").fill("Typed while leaving");
    await link(page, "Dashboard").click();
    await link(other, "Typed while leaving").waitFor();
    await page.getByText("lead changed #1").first().waitFor();
  });

  it("shows a move at once, and takes it back when the server refuses", async () => {
    const { page, allow } = await visit("/w/website/issues/3");
    allow("status of 422");
    const status = page.getByLabel("Status");
    await status.waitFor();
    const held = new Promise<any>(
      (resolve) => void page.route("**/api/website/issues/3", resolve, { times: 1 }),
    );
    await status.selectOption("done");
    expect(await status.inputValue()).to.equal("done");
    await (await held).continue();
    await page.getByRole("alert").getByText("Say what was done").waitFor();
    expect(await status.inputValue()).to.equal("open");
  });

  it("refreshes an expired token once for all requests", async () => {
    const { page, allow } = await visit("/w/website/issues");
    allow("status of 401");
    let refreshes = 0;
    page.on("request", (request) => request.url().endsWith("/api/session") && refreshes++);
    await page.route(
      "**/issues?status=done*",
      (route) => route.continue({ headers: { authorization: "old" } }),
      { times: 1 },
    );
    await button(page, "done").click();
    await rows(page).nth(1).waitFor({ state: "detached" });
    expect([await rows(page).allTextContents(), refreshes]).to.eql([["Compress the hero image"], 1]);
  });

  for (const [user, heading] of [
    ["lead", "Settings"],
    ["guest", "Only an admin can see this"],
  ]) {
    it(`waits for the ${user}'s permission before the settings page`, async () => {
      const { page } = await visit("/w/website/settings", user);
      const held = new Promise<any>((resolve) => void page.route("**/api/roles", resolve, { times: 1 }));
      await page.reload();
      await page.getByText("Checking your role…").waitFor();
      await (await held).continue();
      await page.getByRole("heading", { name: heading }).waitFor();
    });
  }

  it("outlives its plug-in, which the inspector explains at 390 px", async () => {
    const { page, allow } = await visit("/", "lead", 390);
    allow("MODULE_FAILED");
    await button(page, "Inspect").click();
    await button(page, "Break this plug-in").click();
    await button(page, "Add a widget").click();
    await page.getByRole("group", { name: "Isolated and failed" }).getByText("has a bug").waitFor();
    await page.getByRole("option", { name: /^board.dashboard/ }).click();
    const details = page.getByRole("region", { name: "Details" }).getByRole("heading");
    const { x, width } = (await details.boundingBox())!;
    expect([await details.textContent(), x >= 0 && x + width <= 390]).to.eql([
      "board.dashboard#website",
      true,
    ]);
    await button(page, "Bring it back").click();
    await button(page, "Break this plug-in").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.equal(390);
  });

  it("signs out in both tabs, closes their streams, and leaves the next user nothing", async () => {
    const { page } = await visit("/");
    const other = await beside(page, "/w/website/settings");
    await button(page, "Add a widget").click();
    const closed = [page, other].map((tab) =>
      tab.waitForEvent("requestfailed", (request) => request.url().endsWith("/events")),
    );
    await button(page, "Sign out lead").click();
    await Promise.all(closed);
    await button(other, "Continue as guest").click();
    await other.getByRole("heading", { name: "Only an admin can see this" }).waitFor();
    await button(page, "Continue as guest").click();
    await widgets(page).first().waitFor();
    expect([await widgets(page).count(), await page.evaluate(() => localStorage.length)]).to.eql([1, 0]);
  });
});
