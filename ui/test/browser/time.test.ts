import { exec, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "vitest";
import { many, NEWEST_FIRST, SHOP } from "./support/logs";
import { test } from "./support/test";
import { atSecond, HOUR, texts } from "./support/Ui";

test("relative and absolute ranges, in a chosen zone", async ({ ui }) => {
  const ago = (minutes: number) => new Date(Date.now() - minutes * 60_000).toISOString();
  await ui.store([...SHOP, { _time: ago(1), _msg: "just now" }, { _time: ago(100), _msg: "earlier" }]);
  await ui.open();
  await ui.button("Time range").click();
  await ui.button("Last hour").click();
  await texts(ui.messages).toEqual(["just now"]);
  await ui.button("Time range").click();
  await ui.page.getByLabel("The last").fill("2h30m");
  await ui.page.keyboard.press("Enter");
  await texts(ui.messages).toEqual(["just now", "earlier"]);

  await ui.button("Time range").click();
  await ui.page.getByLabel("Time zone").selectOption("Asia/Tokyo");
  await ui.page.getByLabel("From").fill("2026-01-05 19:00:02");
  await ui.page.getByLabel("To", { exact: true }).fill("2026-01-05 19:00");
  await ui.button("Apply").click();
  await ui.sees("The start must come before the end.");
  await ui.page.getByLabel("To", { exact: true }).fill("2026-01-05 19:00:03");
  await ui.button("Apply").click();
  await texts(ui.list.locator("time")).toEqual(["2026-01-05 19:00:02.000"]);

  for (const query of ["_time:2026-01-05Z", "_time:<2026-01-06Z"]) {
    await ui.run(`${query} `);
    await texts(ui.messages).toEqual(NEWEST_FIRST);
    await ui.sees("Set by the query");
  }
});

test("the histogram stacks by any field, counts only the range, and zooms on a drag", async ({ ui }) => {
  await ui.store(
    many(60, (minute) => ({
      _time: atSecond(minute * 60 + 1),
      app: minute < 40 ? "web" : "db",
      severity: minute % 6 ? "info" : "error",
      _msg: `m${minute}`,
    })),
  );
  await ui.open({ from: atSecond(2) });
  const legend = ui.page.getByLabel("Legend").getByRole("listitem");
  await texts(legend).toEqual(["error 9", "info 50"]);
  await ui.page.getByLabel("Stack by").selectOption("app");
  await texts(legend).toEqual(["web 39", "db 20"]);

  const plot = ui.page.locator(".u-over");
  const { x, y, width } = (await plot.boundingBox()) ?? expect.unreachable();
  await ui.page.mouse.move(x + width * (30.5 / 60), y + 20);
  await texts(ui.page.getByRole("tooltip")).toEqual([expect.stringContaining("2026-01-05 10:30")]);
  await ui.page.mouse.down();
  await ui.page.mouse.move(x + width * (42.5 / 60), y + 20, { steps: 3 });
  await ui.page.mouse.up();
  await texts(legend).toEqual(["web 9", "db 3"]);
  await legend.getByText("db").click();
  await texts(ui.messages).toEqual(["m42", "m41", "m40"]);
  await ui.button("Zoom out").click();
  await texts(legend).toEqual(["db 9"]);
});

test("the URL holds the state, and the back button undoes each step", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open();
  await ui.run("disk");
  await ui.button("JSON").click();
  await ui.button("Wrap long lines").click();
  await ui.page.reload();
  await texts(ui.list.locator(".json")).toEqual([
    expect.stringContaining('\n  "_msg": "disk is full"'),
    expect.anything(),
  ]);
  await ui.page.goBack();
  await ui.page.goBack();
  await texts(ui.messages).toEqual(["disk is full", "disk is slow"]);
  await ui.type("never run");
  await ui.page.goBack();
  await texts(ui.editor).toEqual([expect.stringContaining("All logs")]);
  await texts(ui.messages).toEqual(NEWEST_FIRST);
  await ui.page.goForward();
  await texts(ui.editor).toEqual(["disk"]);
});

test("Grafana's link opens its query, times and tenant", async ({ ui }) => {
  await ui.store([...SHOP, { _time: HOUR.to, _msg: "disk is late" }]);
  await ui.page.goto(
    `${ui.root}select/vmui#/?query=disk%20is&g0.range_input=1h30m&g0.end_input=2026-01-05+11%3A00&g0.relative_time=none&accountID=${ui.account}&projectID=0&tab=0`,
  );
  await texts(ui.messages).toEqual(["disk is full", "disk is slow"]);
  await ui.sees("2026-01-05 09:30:00 – 11:00:00");
});

test("an empty database shows a command that works, and an empty result the times that have logs", async ({
  ui,
  skip,
}) => {
  skip(!process.env.CI && spawnSync("curl", ["--version"]).status !== 0, "curl is not installed");
  await ui.open();
  await ui.sees("No logs yet");
  const command = (await ui.page.locator(".command pre").textContent()) ?? "";
  await promisify(exec)(`${command} --noproxy '*' --fail`);
  await ui.button("Run").click();
  await ui.sees("it does at other times");
  await ui.page.getByRole("button", { name: /^Search \d/ }).click();
  await texts(ui.messages).toEqual(["Hello, Cordwood"]);
  await ui.run("nowhere");
  await ui.page.getByRole("button", { name: /^Show all logs/ }).click();
  await texts(ui.messages).toEqual(["Hello, Cordwood"]);
});
