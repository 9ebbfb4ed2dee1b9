import { randomInt } from "node:crypto";
import { chromium, type BrowserContext, type Page } from "playwright-core";
import { test as base, expect, inject } from "vitest";
import { chromiumPath } from "./chromium";
import { PATIENCE } from "./patience";
import { Ui } from "./Ui";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];

/** Collects page errors, breaches of the policy, dialogs, and requests outside the server's root. */
async function watch(page: Page, root: () => string): Promise<string[]> {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on("console", (message) => {
    // Tests ask for refusals and broken connections, which the browser logs.
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
      faults.push(message.text());
  });
  page.on("request", (request) => {
    if (!request.url().startsWith(root())) faults.push(`a request to ${request.url()}`);
  });
  await page.addInitScript(() => {
    addEventListener("securitypolicyviolation", (event) =>
      console.error(`breached ${event.violatedDirective}`),
    );
  });
  return faults;
}

/** Gives a test a new tab and a new tenant, and fails it on any fault in the page. */
export const test = base
  .extend<{ context: BrowserContext; ui: Ui }>({
    context: [
      // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
      async ({}, provide) => {
        const browser = await chromium.launch({ executablePath: chromiumPath, args: FLAGS });
        const context = await browser.newContext({
          viewport: { width: 1280, height: 900 },
          timezoneId: "UTC",
          reducedMotion: "reduce",
        });
        context.setDefaultTimeout(PATIENCE);
        // This tab keeps the window open, since a new one costs more than most tests.
        await context.newPage();
        await provide(context);
        await browser.close();
      },
      { scope: "worker" },
    ],
    async ui({ context }, provide) {
      const ui = new Ui(await context.newPage(), inject("server"), randomInt(1, 2 ** 32));
      const faults = await watch(ui.page, () => ui.root);
      await provide(ui);
      if (ui.page.url().startsWith(inject("server"))) await ui.page.evaluate(() => localStorage.clear());
      await ui.page.close();
      expect(faults).toEqual([]);
    },
  })
  .skipIf(!chromiumPath);
