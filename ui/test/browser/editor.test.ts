import { expect } from "vitest";
import { NEWEST_FIRST, SHOP } from "./support/logs";
import { test } from "./support/test";
import { texts } from "./support/Ui";

test("the editor highlights, and completes names, values, pipes and functions", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open();
  await texts(ui.messages).toEqual(NEWEST_FIRST);
  const options = ui.page.locator(".cm-completionLabel");
  async function complete(typed: string, offered: string[]) {
    await ui.page.keyboard.insertText(typed);
    await texts(
      ui.page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)").locator(options),
    ).toEqual(offered);
    await ui.page.keyboard.press("Tab");
  }
  await ui.editor.press("ControlOrMeta+a");
  await complete("lev", ["level"]);
  await complete("err", ["error"]);
  await complete(" | unpack_l", ["unpack_logfmt"]);
  await complete("| stats medi", ["median"]);
  await complete("ms", ["ms", "_msg"]);
  await texts(ui.editor).toEqual(["level:error | unpack_logfmt | stats median(ms"]);
  await texts(ui.editor.locator(".keyword")).toEqual(["unpack_logfmt", "stats"]);
  await texts(ui.editor.locator(".field")).toEqual(["level"]);
  // The editor's own style sheet has passed the page's policy.
  expect(await ui.editor.evaluate((editor) => getComputedStyle(editor).paddingTop)).toBe("6px");
});

test("the server's error is underlined in place, also before a run", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: '"🌲"\n| sotr by (ms)' });
  await texts(ui.editor.locator(".problem")).toEqual(["sotr"]);
  await ui.sees("did you mean 'sort'?");
  await ui.type("* | stats cuont()");
  await texts(ui.editor.locator(".problem")).toEqual(["cuont"]);
  await ui.run("full");
  await texts(ui.messages).toEqual(["disk is full"]);
  await texts(ui.page.locator(".problem")).toEqual([]);
});

test("history and saved queries outlast a reload", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "slow" });
  await texts(ui.messages).toEqual(["disk is slow"]);
  await ui.button("History and saved queries").click();
  await ui.page.getByLabel("Name").fill("Slow disks");
  await ui.button("Save").click();
  await ui.run("full");
  await texts(ui.messages).toEqual(["disk is full"]);

  await ui.page.reload();
  await ui.button("History and saved queries").click();
  await texts(ui.page.getByLabel("Recent").getByRole("button")).toEqual(["full", "slow"]);
  await ui.page.getByText("Slow disks").click();
  await texts(ui.messages).toEqual(["disk is slow"]);
  await ui.button("History and saved queries").click();
  await ui.button("Delete Slow disks").click();
  await texts(ui.page.getByText("Slow disks")).toEqual([]);
});
