import { expect } from "vitest";
import { many, SHOP } from "./support/logs";
import { test } from "./support/test";
import { texts } from "./support/Ui";

test("the status page shows rates, days, the largest streams and fields, and running queries", async ({
  ui,
}) => {
  const _time = new Date(Date.now() - 60_000).toISOString();
  await ui.store(
    many(300, (index) => ({ _time, app: index % 3 ? "web" : "db", _msg: "ok", trace: crypto.randomUUID() })),
  );
  await ui.store([{ _time: "2001-02-03T04:05:06Z", _msg: "alone on its day" }]);
  await ui.post("internal/force_flush");
  await ui.open({}, "status");
  const rows = (card: string) => ui.page.getByLabel(card).locator("tbody tr");

  await ui.sees("Writable");
  await ui.store(SHOP);
  await texts(rows("Largest streams")).toEqual(['{app="web"}200', '{app="db"}100']);
  await texts(rows("Largest fields").first()).toEqual([expect.stringMatching(/^trace\d.* kB$/)]);
  await texts(rows("Disk use by day").last()).toEqual([expect.stringMatching(/^2001-02-03.*B.*B.*×\d+$/)]);
  await ui.sees(/^[\d.]*[1-9][\d.]* logs\/s$/);

  const endless = ui
    .post("select/logsql/tail", new URLSearchParams({ query: "endless" }))
    .catch(() => "cut off");
  await rows("Running queries").filter({ hasText: "endless" }).getByRole("button").click();
  expect(await endless).toBe("cut off");
  await ui.page.getByRole("link", { name: '{app="db"}' }).click();
  await ui.sees("100 logs");
});
