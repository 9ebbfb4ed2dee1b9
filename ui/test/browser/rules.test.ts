import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startServer } from "./support/server";
import { test } from "./support/test";
import { count, texts } from "./support/Ui";

const MARKUP = `<img src=x onerror="alert(1)">`;

const RULES = `
name: web
type: vlogs
tenant: 7
interval: 1s
eval_delay: 0s
rules:
  - alert: Errors
    expr: _time:1h error | stats by (app) count() errors
    annotations: {summary: "{{ $labels.app }} has {{ $value }}"}
  - record: broken
    expr: _time:1h | stats max(_msg) last
`;

test("rules show their alerts and errors as text, and link to their logs", async ({ ui }) => {
  await ui.open({}, "rules");
  await ui.sees("This tenant has no rules");
  await ui.page.goto("about:blank");

  const folder = await mkdtemp(join(tmpdir(), "cordwood-rules-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "rules.yml"), RULES);
  const server = await startServer([`-rule=${folder}/*.yml`]);
  onTestFinished(server.stop);
  ui.root = ui.server = server.url;
  ui.account = 7;
  const _time = new Date(Date.now() - 60_000).toISOString();
  await ui.store([
    { _time, app: MARKUP, _msg: "an error" },
    { _time, app: "db", _msg: "another error" },
  ]);
  await expect.poll(() => ui.post("api/v1/rules")).toMatch(/firing.*not a number/);

  await ui.open({}, "rules");
  await ui.sees("2 rules: 1 firing, 0 pending, 1 failing");
  await ui.sees("which is not a number");
  await texts(ui.page.locator(".rule dd")).toEqual([`${MARKUP} has 1`, "db has 1"]);
  await ui.page.getByLabel("Filter the rules").fill("firing");
  await count(ui.page.getByRole("article")).toBe(1);
  await ui.page.getByRole("listitem").first().getByRole("link", { name: "Logs" }).click();
  await texts(ui.messages).toEqual(["an error"]);
});
