import { expect } from "vitest";
import { download } from "./support/download";
import { NEWEST_FIRST, SHOP } from "./support/logs";
import { test } from "./support/test";
import { count, texts, type Ui } from "./support/Ui";

const cells = (ui: Ui) => ui.list.locator(".cells > span");

async function complete(ui: Ui, typed: string, offered: string[]) {
  await ui.page.keyboard.insertText(typed);
  await texts(
    ui.page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) .cm-completionLabel"),
  ).toEqual(offered);
  await ui.page.keyboard.press("Tab");
}

test("SQL is completed, run, saved, and shown as LogsQL", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "full" });
  await texts(ui.messages).toEqual(["disk is full"]);
  await ui.page.getByLabel("Language").selectOption("SQL");
  await texts(ui.messages).toEqual(NEWEST_FIRST);
  await count(ui.page.getByLabel(/^(Histogram|Fields|Show the fields)$/).or(ui.button("Live"))).toBe(0);

  // Each part keeps its own times.
  const part = (times: string) => `SELECT ms FROM logs WHERE _time ${times}`;
  await ui.run(`${part("< '2026-01-05 10:00:01'")} UNION ALL ${part("> '2026-01-05 10:00:05'")} ORDER BY ms`);
  await texts(cells(ui)).toEqual(["ms", "7", "12"]);

  // The first page is all NULL.
  await ui.open({
    language: "sql",
    query: "SELECT ms FROM logs WHERE level <> 'info' ORDER BY ms",
    rows: "2",
  });
  await texts(cells(ui)).toEqual(["ms", "", "", "950", "990"]);
  expect(await download(ui, "JSON lines")).toBe('{}\n{}\n{"ms":"950"}\n{"ms":"990"}\n');

  await ui.run("SELECT ms FROM logs WHERE WHERE");
  await count(ui.editor.locator(".problem")).toBe(1);
  await ui.editor.press("ControlOrMeta+a");
  await complete(ui, "SELECT ms, _msg FROM logs WHERE lev", ["level"]);
  await complete(ui, " = 'wa", ["warn"]);
  await texts(ui.editor.locator(".keyword")).toEqual(["SELECT", "FROM", "WHERE"]);
  await ui.editor.press("Control+Enter");
  // The column that is NULL throughout keeps its place.
  await texts(cells(ui)).toEqual(["ms", "_msg", "", "disk is slow"]);
  expect(await download(ui, "CSV")).toBe("ms,_msg\n,disk is slow\n");

  await ui.page.getByRole("link", { name: "Open as LogsQL" }).click();
  await texts(ui.messages).toEqual(["disk is slow"]);
  expect(ui.param("language")).toBeNull();
  await ui.button("History and saved queries").click();
  await ui.page
    .getByLabel("Recent")
    .getByRole("button", { name: /^SELECT ms,.*SQL$/ })
    .click();
  await ui.page.getByRole("textbox", { name: "SQL query", exact: true }).waitFor();
  expect(ui.param("language")).toBe("sql");
});

test("a link does not change a view without a click", async ({ ui }) => {
  const tables = () => ui.post("select/sql/query", new URLSearchParams({ query: "SHOW TABLES" }));
  await ui.open({ language: "sql", query: "CREATE VIEW slow AS SELECT * FROM logs WHERE ms > 100" });
  await ui.button("Run the statement").waitFor();
  expect(await tables()).not.toContain("slow");
  await ui.button("Run the statement").click();
  await ui.sees("slow: created");
  await ui.run("SHOW TABLES");
  await texts(cells(ui)).toContain("slow");
});

test("LogQL's lines are listed, counted and filtered, and its series drawn", async ({ ui }) => {
  const legend = ui.page.getByLabel("Legend").getByRole("listitem");
  await ui.store(SHOP);
  // Both ends cut a bucket, and lie on a log.
  await ui.open({
    language: "logql",
    query: '{app="web"} | json',
    from: "2026-01-05T10:00:01Z",
    to: "2026-01-05T10:50:01Z",
  });
  await texts(legend).toEqual(["error 2", "info 2"]);
  await ui.open({
    language: "logql",
    query: '{app="web"} | json',
    from: "2026-01-05T09:10:06Z",
    to: "2026-01-05T10:00:06Z",
  });
  await texts(ui.messages).toEqual([
    "payment failed for u203",
    "GET /cart took 40ms",
    "payment failed for u17",
    "GET /cart took 12ms",
  ]);
  await texts(ui.page.getByLabel("Histogram").getByRole("heading")).toEqual(["4 logs"]);
  await legend.first().click();
  await count(ui.messages).toBe(2);
  await ui.messages.first().click();
  await ui.button("Filter out this ms").click();
  await texts(ui.messages).toEqual(["payment failed for u17"]);
  expect(ui.param("query")).toBe('{app="web"} | json | detected_level="error" | ms!="990"');

  await ui.run('{app="web"} |= oops');
  await texts(ui.editor.locator(".problem")).toEqual(["oops"]);
  await ui.editor.press("ControlOrMeta+a");
  await complete(ui, "sum by (level) (count_o", ["count_over_time"]);
  await complete(ui, "{ap", ["app"]);
  await complete(ui, '"d', ["db"]);
  await ui.page.keyboard.insertText("}[1m]))");
  await ui.editor.press("Control+Enter");
  await texts(legend).toEqual(["error ", "warn "]);
  await texts(cells(ui)).toEqual([
    "_time",
    "level",
    "value",
    ...["error", "warn"].flatMap((level) => ["2026-01-05 10:00:06.000", level, "1"]),
  ]);
});
