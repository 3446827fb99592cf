import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";
import { matches, type Pattern } from "./console.js";

const executables = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** Without these, Chromium calls its maker's servers at every start. */
const quietFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  const candidates = CHROMIUM_PATH
    ? [CHROMIUM_PATH]
    : executables.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = candidates.find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    `${CHROMIUM_PATH ? `CHROMIUM_PATH is ${CHROMIUM_PATH}, which does not exist` : "Chromium is not on PATH"}. ` +
      "Install it (on Debian: apt-get install chromium), or set CHROMIUM_PATH to a Chromium or Chrome executable.",
  );
}

/** Starts headless Chromium. The caller closes it. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: quietFlags });
}

export interface WatchedPage {
  page: Page;
  /** Console errors, console warnings and uncaught errors, so far. */
  problems: string[];
  /** Tolerates the problems that match, for a spec that causes one on purpose. */
  allow(...patterns: Pattern[]): void;
  /** Throws if there was any other problem. */
  assertClean(): void;
}

/** Opens a page with storage of its own. With no `url` it stays blank, so that routes can be set up first. */
export async function openPage(
  browser: Browser,
  url?: string,
  options?: BrowserContextOptions,
): Promise<WatchedPage> {
  const page = await browser.newPage(options);
  const problems: string[] = [];
  const allowed: Pattern[] = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => problems.push(`uncaught: ${error.stack || error.message}`));
  page.on("console", (message) => {
    const type = message.type();
    if (type === "error" || type === "warning") {
      problems.push(`${type}: ${message.text()} (${message.location().url})`);
    }
  });
  if (url) await page.goto(url);
  return {
    page,
    problems,
    allow: (...patterns) => void allowed.push(...patterns),
    assertClean() {
      const unexpected = problems.filter((problem) => !allowed.some((pattern) => matches(problem, pattern)));
      if (unexpected.length) throw new Error(`The page reported:\n${unexpected.join("\n")}`);
    },
  };
}

/**
 * Call inside a `describe`: one Chromium for that suite. Pages opened through the result are closed after
 * each test, and any problem on one of them fails that test.
 */
export function useBrowser(): { open(url?: string, options?: BrowserContextOptions): Promise<WatchedPage> } {
  let browser: Browser | undefined;
  const opened: WatchedPage[] = [];

  before("launch Chromium", async () => {
    browser = await launchBrowser();
  });

  afterEach("check and close the pages", async function () {
    const pages = opened.splice(0);
    await Promise.all(pages.map(({ page }) => page.close()));
    try {
      for (const page of pages) page.assertClean();
    } catch (error) {
      // Throwing here would skip the rest of the suite; this fails the one test.
      (this.test as Mocha.Hook).error(error);
    }
  });

  after("close Chromium", () => browser?.close());

  return {
    async open(url, options) {
      if (!browser) throw new Error("Open pages in a test or a hook, not in the body of a describe.");
      const watched = await openPage(browser, undefined, options);
      opened.push(watched);
      if (url) await watched.page.goto(url);
      return watched;
    },
  };
}
