import { expect, onTestFinished } from "vitest";
import { download } from "./support/download";
import { NEWEST_FIRST, SHOP } from "./support/logs";
import { startProxy } from "./support/proxy";
import { startServer } from "./support/server";
import { test } from "./support/test";
import { count, texts } from "./support/Ui";

// One test, because each server takes seconds to start.
test("a full server says so, and a gateway's pages tell of nodes that are full or down", async ({ ui }) => {
  const alerts = ui.page.getByRole("alert");
  const rows = (card: string) => ui.page.getByLabel(card).locator("tbody tr");
  const full = await startServer(["-storage.minFreeDiskSpaceBytes=1000000TB"]);
  onTestFinished(full.stop);
  const proxy = await startProxy(full.url);
  const [sound, shaky] = [ui.server, proxy.url].map((url) => url.slice("http://".length, -1));
  const gateway = await startServer([`-storageNode=${sound},${shaky}`]);
  onTestFinished(gateway.stop);
  ui.root = full.url;
  await ui.open({}, "status");
  await texts(alerts).toEqual([expect.stringContaining("read-only and refuses writes")]);

  await ui.page.goto("about:blank");
  ui.root = ui.server = gateway.url;
  await ui.store([...SHOP, { app: "new", _time: new Date().toISOString(), _msg: "recent" }]);
  await ui.open({}, "status");
  await texts(rows("Storage nodes")).toEqual([`Up${sound}`, expect.stringContaining("Read-only")]);
  await texts(alerts).toEqual([]);

  await ui.open({ live: "1" });
  await texts(ui.page.getByRole("status")).toEqual(["Live"]);
  proxy.setDown(true);
  await ui.sees("this tail lost");
  await ui.button("Show what can be read").click();
  await ui.sees("this tail lacks rows");
  proxy.setDown(false);
  await texts(alerts).toEqual([expect.stringMatching(/lacks rows.*follows the storage node/)]);
  await ui.button("Dismiss").click();
  await texts(alerts).toEqual([]);

  proxy.setDown(true);
  await ui.open();
  await ui.sees("The fields cannot be read.");
  await texts(alerts).toEqual([expect.stringMatching(/^cannot read from .*\)Show what can be read$/)]);
  await ui.button("Show what can be read").click();
  await texts(ui.messages).toEqual(NEWEST_FIRST);
  await texts(alerts).toEqual([expect.stringMatching(/answer is partial.*\/behind/)]);
  await texts(ui.page.getByLabel("Values of app").locator(".field-value")).toEqual(["web5", "db2"]);
  expect(await download(ui, "CSV")).toContain("this answer is partial");
  await ui.sees("The file may lack logs");

  await ui.messages.first().click();
  await ui.button("Surrounding logs").click();
  await count(ui.page.getByRole("dialog").locator(".entry")).toBe(5);
  await count(ui.page.getByRole("dialog").getByRole("alert")).toBe(1);
  await ui.page.goBack();
  await ui.run("absent");
  await ui.sees("No logs match in what can be read");
  await ui.button("Require whole answers").click();
  await ui.button("Show what can be read").waitFor();

  await ui.open({}, "status");
  await texts(rows("Storage nodes")).toEqual([`Up${sound}`, `Down${shaky}`]);
  await ui.sees("Degraded");
  await texts(rows("Largest streams")).toEqual(['{app="new"}1']);
});
