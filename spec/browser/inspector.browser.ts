import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { build, defaultClientConditions, preview, type InlineConfig, type PreviewServer } from "vite";
import { useBrowser } from "../support/browser.js";

describe("the inspector in Chromium, under a strict content security policy", () => {
  const browser = useBrowser();
  let outDir: string;
  let server: PreviewServer;
  const config = (): InlineConfig => ({
    root: join(import.meta.dirname, "inspector"),
    configFile: false,
    logLevel: "error",
    resolve: { conditions: ["modulist-source", ...defaultClientConditions] },
    oxc: { jsx: { runtime: "automatic" } },
    build: { outDir, emptyOutDir: true },
    preview: { host: "127.0.0.1", port: 0 },
  });

  before("build and serve the page", async () => {
    outDir = mkdtempSync(join(tmpdir(), "inspector-"));
    await build(config());
    server = await preview(config());
  });

  after(async () => {
    await server?.close();
    rmSync(outDir, { recursive: true, force: true });
  });

  async function open(query = "") {
    const { page } = await browser.open(server.resolvedUrls!.local[0] + query, {
      viewport: { width: 1440, height: 800 },
    });
    const frame = page.getByRole("application");
    const box = (name: string) => frame.locator(`g:has(> title:text-is("${name}")) > rect`);
    const settle = () =>
      page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const placeOf = async (name: string) => (await settle(), (await box(name).boundingBox())!);
    await frame.waitFor();
    await settle();
    return { page, frame, placeOf };
  }

  it("is styled, and shows the details of a box that is clicked", async () => {
    const { page, frame, placeOf } = await open();
    expect(await frame.evaluate((svg) => getComputedStyle(svg).cursor)).to.equal("grab");
    const { x, y } = await placeOf("shop.cart");
    await page.mouse.click(x + 20, y + 10);
    expect(await page.getByRole("group", { name: "Why it is loaded" }).innerText()).to.match(
      /shell\s+→\s+shop.checkout\s+→\s+shop.cart/,
    );
  });

  it("pans by dragging without selecting, zooms around the pointer, and fits again", async () => {
    const { page, placeOf } = await open();
    const first = await placeOf("catalog");
    await page.mouse.move(first.x + 10, first.y + 10);
    await page.mouse.down();
    await page.mouse.move(first.x - 90, first.y + 60, { steps: 5 });
    await page.mouse.up();
    const dragged = await placeOf("catalog");
    expect(dragged.x).to.be.closeTo(first.x - 100, 2);
    expect(await page.getByRole("heading").count()).to.equal(0);

    await page.mouse.move(dragged.x, dragged.y);
    await page.mouse.wheel(0, -200);
    const zoomed = await placeOf("catalog");
    expect(zoomed.width).to.be.above(first.width * 1.3);
    expect(zoomed.x).to.be.closeTo(dragged.x, 2);

    await page.getByRole("button", { name: "Fit" }).click();
    expect(await placeOf("catalog")).to.eql(first);
  });

  it("fits 200 modules without overlap, and brings one to a readable size by keyboard alone", async () => {
    const { page, frame, placeOf } = await open("?modules=200");
    const edge = (await frame.boundingBox())!;
    const boxes = await frame
      .locator("rect")
      .evaluateAll((all) => all.map((rect) => rect.getBoundingClientRect().toJSON()));
    expect(boxes).to.have.length(200);
    for (const a of boxes) {
      expect(a.left).to.be.within(edge.x, edge.x + edge.width - a.width);
      expect(a.top).to.be.within(edge.y, edge.y + edge.height - a.height);
      expect(
        boxes.filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
      ).to.have.length(1);
    }

    await page.keyboard.press("Tab");
    await page.keyboard.type("part123");
    await page.keyboard.press("Enter");
    expect(await page.getByRole("heading").innerText()).to.equal("area3.part123");
    const found = await placeOf("area3.part123");
    expect(found.width).to.be.above(120);
    expect(found.x + found.width / 2).to.be.closeTo(edge.x + edge.width / 2, 2);

    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    expect(await frame.locator("rect").count()).to.be.within(2, 15);
  });

  it("adds nothing to a bundle that does not import it", async () => {
    const bundled = async (entry: string) => {
      const result: any = await build({
        ...config(),
        build: { write: false, lib: { entry: join(import.meta.dirname, entry), formats: ["es"] } },
      });
      return result[0].output
        .flatMap((chunk) => chunk.moduleIds ?? [])
        .filter((id) => /dagre|lib\/inspector/.test(id));
    };
    expect(await bundled("../../lib/index.ts")).to.eql([]);
    expect((await bundled("../../lib/inspector/index.ts")).join()).to.include("dagre");
  });
});
