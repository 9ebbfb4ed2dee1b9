import { expect } from "vitest";
import { download } from "./support/download";
import { many, SHOP } from "./support/logs";
import { startProxy } from "./support/proxy";
import { test } from "./support/test";
import { count, texts, type Ui } from "./support/Ui";

const send = (ui: Ui, ...messages: string[]) =>
  ui.store(messages.map((_msg) => ({ _time: new Date().toISOString(), _msg })));

test("a tail pauses, shows a broken connection, and misses nothing", async ({ ui }) => {
  const proxy = await startProxy(ui.server);
  ui.root = proxy.url;
  await ui.open({ query: "-noise" });
  await ui.button("Live").click();
  const state = ui.page.getByRole("status");
  await texts(state).toEqual(["Live"]);
  await send(ui, "one", "noise");
  await texts(ui.messages).toEqual(["one"]);

  await ui.button("Pause").click();
  await send(ui, "two");
  await ui.sees("1 new row");
  await texts(ui.messages).toEqual(["one"]);
  await ui.button("Resume").click();
  await texts(ui.messages).toEqual(["two", "one"]);

  proxy.setDown(true);
  await ui.sees("The connection broke. Reconnecting…");
  await send(ui, "three");
  proxy.setDown(false);
  await texts(state).toEqual(["Live"]);
  await send(ui, "four");
  await texts(ui.messages).toEqual(["four", "three", "two", "one"]);

  await ui.messages.first().click();
  await texts(state).toEqual(["Paused"]);
  await ui.run("* | count()");
  await texts(ui.page.getByRole("alert")).toEqual([expect.stringContaining("stats")]);
});

test("a download has all rows, and no cell of a CSV is a formula", async ({ ui }) => {
  await ui.store([...many(30, (index) => ({ _msg: `row ${index}` })), { _msg: "=1+2", n: "-5" }]);
  await ui.open({ rows: "5" });
  expect((await download(ui, "JSON lines")).trim().split("\n")).toHaveLength(31);
  await ui.open({ query: "n:*", view: "table", column: "_msg" });
  await count(ui.list.locator(".entry")).toBe(1);
  expect(await download(ui, "CSV")).toBe("_msg\n'=1+2\n");
});

test("a download streams into the chosen file, and can be stopped", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "full | fields _msg" });
  // No test can work the system's dialog, so the choice is a real file in the browser's own storage.
  const file = await ui.page.evaluateHandle(async () => {
    const chosen = await (await navigator.storage.getDirectory()).getFileHandle("chosen", { create: true });
    window.showSaveFilePicker = () => Promise.resolve(chosen);
    return chosen;
  });
  const saved = () => expect.poll(() => file.evaluate(async (handle) => (await handle.getFile()).text()));
  await ui.button("Download").click();
  await ui.button("JSON lines").click();
  await saved().toBe('{"_msg":"disk is full"}\n');

  await ui.run("* | generate_sequence 1e15 | filter <2000");
  await ui.sees("First 500 rows");
  await ui.button("Download").click();
  await ui.button("JSON lines").click();
  await ui.sees(/Downloading: .* kB/);
  await ui.button("Stop the download").click();
  await expect.poll(() => ui.post("internal/queries")).not.toContain("generate_sequence");
  await saved().toBe('{"_msg":"disk is full"}\n');
});
