import { expect } from "vitest";
import { many, SHOP } from "./support/logs";
import { test } from "./support/test";
import { count, texts } from "./support/Ui";

test("a row opens to its fields, to copy them and to filter for or against them", async ({ ui }) => {
  await ui.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const clipboard = () => expect.poll(() => ui.page.evaluate(() => navigator.clipboard.readText()));
  await ui.store(SHOP);
  await ui.open({ query: "disk or payment | limit 9" });
  await ui.list.getByText("is full").click();
  await texts(ui.list.locator("dt")).toEqual(["_msg", "app", "level", "_stream", "_stream_id", "_time"]);
  await ui.button("Copy _msg").click();
  await clipboard().toBe("disk is full");
  await ui.page.evaluate(() => Object.defineProperty(window, "isSecureContext", { value: false }));
  await ui.button("Copy app").click();
  await clipboard().toBe("db");

  await ui.button("Filter for this level").click();
  await count(ui.messages).toBe(3);
  await ui.list.getByText("u17").click();
  await ui.button("Filter out this app").click();
  await texts(ui.messages).toEqual(["disk is full"]);
  await texts(ui.editor).toEqual(["(disk or payment) level:=error -app:=web | limit 9"]);
});

test("a row shows the logs around it in its stream", async ({ ui }) => {
  await ui.store(many(160, (index) => ({ app: index % 2 ? "odd" : "even", _msg: `line ${index}` })));
  await ui.open({ query: "150" });
  await ui.messages.click();
  await ui.button("Surrounding logs").click();
  const dialog = ui.page.getByRole("dialog");
  const even = (from: number) =>
    Array.from({ length: (160 - from) / 2 }, (_, index) => `line ${from + 2 * index}`);
  await texts(dialog.locator(".message")).toEqual(even(50));
  await texts(dialog.locator("[aria-current] .message")).toEqual(["line 150"]);
  await ui.button("Show older logs").click();
  await texts(dialog.locator(".message")).toEqual(even(0));
  await ui.page.keyboard.press("Escape");
  await expect.poll(() => ui.param("around")).toBeNull();
});

test("the sidebar counts values, and filters the logs under a grouping", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "* | count() n" });
  await texts(ui.page.locator(".field")).toEqual(["level7", "app{}7", "ms5"]);
  await texts(ui.page.getByLabel("Values of app").getByRole("listitem")).toEqual(["web5", "db2"]);
  await ui.button("web 5").click();
  await texts(ui.page.getByLabel("Values of level").getByRole("listitem")).toEqual(["info3", "error2"]);
  await ui.button("Exclude info").click();
  await texts(ui.page.getByRole("figure")).toEqual(["n2"]);
  await ui.page.getByLabel("Find a field").fill("MS");
  await ui.button("ms 2").click();
  await texts(ui.page.locator(".field-value")).toEqual(["9501", "9901"]);
});

test("patterns fold similar messages, and filter on a click", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ view: "patterns" });
  const patterns = ui.page.locator(".pattern");
  await texts(patterns).toEqual([
    "342.9%GET /cart took <N>ms",
    "228.6%payment failed for <W>",
    "114.3%disk is full",
    "114.3%disk is slow",
  ]);
  await ui.button("Hide these logs").first().click();
  await count(patterns).toBe(3);
  await patterns.first().click();
  await texts(ui.messages).toEqual(["payment failed for u203", "payment failed for u17"]);
});

test("everything works by keyboard", async ({ ui }) => {
  const { keyboard } = ui.page;
  const focused = ui.page.locator(":focus").last();
  await ui.store(SHOP);
  await ui.open();
  await ui.editor.waitFor();
  await keyboard.press("/");
  await keyboard.press("ControlOrMeta+a");
  await keyboard.insertText("disk ");
  await keyboard.press("Enter");
  await count(ui.messages).toBe(2);
  for (const key of ["Tab", "Tab", "Enter"]) await keyboard.press(key);
  await ui.page.getByRole("dialog", { name: "Time range" }).waitFor();
  await keyboard.press("Escape");
  expect(await focused.getAttribute("aria-label")).toBe("Time range");
  for (const key of ["/", "Escape", "j"]) await keyboard.press(key);
  expect(await focused.getAttribute("aria-label")).toBe("Results");
  for (const key of ["ArrowDown", "j", "Enter", "Tab", "Tab", "Tab", "Enter"]) await keyboard.press(key);
  await texts(ui.messages).toEqual(["disk is slow"]);
});

test("the theme follows the system until one is chosen", async ({ ui }) => {
  const background = () =>
    expect.poll(() => ui.page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  await ui.open();
  await background().toBe("rgb(255, 255, 255)");
  await ui.page.emulateMedia({ colorScheme: "dark" });
  await background().toBe("rgb(20, 23, 28)");
  await ui.button("Light theme").click();
  await ui.page.reload();
  await ui.button("Dark theme").waitFor();
  await background().toBe("rgb(255, 255, 255)");
});

test("it fits a phone", async ({ ui }) => {
  const outside = () =>
    ui.page
      .locator("button, input, select, .entry, .popover")
      .evaluateAll((all) =>
        all
          .filter(
            (each) =>
              each.getBoundingClientRect().left < 0 || each.getBoundingClientRect().right > innerWidth,
          )
          .map((each) => each.getAttribute("aria-label") ?? each.textContent),
      );
  await ui.page.setViewportSize({ width: 360, height: 720 });
  await ui.store([...SHOP, { app: "db", _msg: "long".repeat(200) }]);
  await ui.open();
  await ui.messages.first().click();
  await ui.button("Time range").click();
  expect(await outside()).toEqual([]);
  await ui.page.keyboard.press("Escape");
  await ui.button("Show the fields").click();
  await ui.page.getByLabel("Values of level").getByText("warn").click();
  await ui.button("Close the fields").click();
  await texts(ui.messages).toEqual(["disk is slow"]);
});
