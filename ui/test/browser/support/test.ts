import { randomInt } from "node:crypto";
import { chromium, type Browser } from "playwright-core";
import { test as base, expect, inject } from "vitest";
import { chromiumPath } from "./chromium";
import { Ui } from "./Ui";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];

/** Gives a test a page, and fails it on any page error, breach of the policy, dialog or foreign request. */
export const test = base
  .extend<{ browser: Browser; ui: Ui }>({
    browser: [
      // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
      async ({}, provide) => {
        const browser = await chromium.launch({ executablePath: chromiumPath, args: FLAGS });
        await provide(browser);
        await browser.close();
      },
      { scope: "worker" },
    ],
    async ui({ browser }, provide) {
      const context = await browser.newContext({
        viewport: { width: 1280, height: 900 },
        timezoneId: "UTC",
        reducedMotion: "reduce",
      });
      const ui = new Ui(await context.newPage(), inject("server"), randomInt(1, 2 ** 32));
      const faults: string[] = [];
      ui.page.setDefaultTimeout(Number(process.env.CORDWOOD_TEST_PATIENCE ?? 30_000));
      ui.page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
      ui.page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
      ui.page.on("console", (message) => {
        // Tests ask for refusals and broken connections, which the browser logs.
        if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
          faults.push(message.text());
      });
      ui.page.on("request", (request) => {
        if (!request.url().startsWith(ui.root)) faults.push(`a request to ${request.url()}`);
      });
      await ui.page.addInitScript(() => {
        addEventListener("securitypolicyviolation", (event) =>
          console.error(`breached ${event.violatedDirective}`),
        );
      });
      await provide(ui);
      await context.close();
      expect(faults).toEqual([]);
    },
  })
  .skipIf(!chromiumPath);
