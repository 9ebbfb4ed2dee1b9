import { expect } from "vitest";
import { many, NEWEST_FIRST, SHOP } from "./support/logs";
import { test } from "./support/test";
import { atSecond, count, texts, type Ui } from "./support/Ui";

test("logs show as a list, by stream, as a table and as JSON", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "disk or pay*" });
  await texts(ui.list.locator("mark")).toEqual(["pay", "disk", "disk", "pay"]);
  const colors = await ui.list
    .locator(".level")
    .evaluateAll((all) => all.map((level) => getComputedStyle(level).color));
  expect(colors.map((color) => color === colors[0])).toEqual([true, true, false, true]);

  await ui.button("Streams").click();
  await texts(ui.list.locator(".stream")).toEqual(["app web 2 rows", "app db 2 rows"]);
  await ui.list.getByText("app web").click();
  await texts(ui.messages).toEqual(["disk is full", "disk is slow"]);

  await ui.button("Table").click();
  await ui.button("Columns").click();
  await ui.page.getByRole("checkbox", { name: "ms", exact: true }).check();
  await ui.page.getByRole("checkbox", { name: "_time" }).uncheck();
  await texts(ui.list.locator(".table-header > *")).toEqual(["level", "app", "ms", "_msg"]);
  await texts(ui.list.locator(".entry .cells").first().locator("> *")).toEqual([
    "error",
    "web",
    "990",
    "payment failed for u203",
  ]);

  await ui.button("JSON").click();
  await texts(ui.list.locator(".json-name").first()).toEqual(['"_msg"']);
  expect(JSON.parse((await ui.list.locator(".entry-head").first().textContent()) ?? "")).toMatchObject(
    SHOP[5] ?? {},
  );
});

test("ANSI colours and stack traces are readable", async ({ ui }) => {
  await ui.store([
    { _msg: "\x1b[31mred\x1b[0m plain" },
    { _msg: "IOException: no\n\tat a.B.c(B.java:1)\n\tat a.B.d(B.java:2)" },
  ]);
  await ui.open();
  await texts(ui.messages).toEqual(["IOException: no+2 lines", "red plain"]);
  expect(
    await ui.list.getByText("red", { exact: true }).evaluate((red) => getComputedStyle(red).color),
  ).toMatch(/^oklch\(0.5 0.16 2\d/);
  await ui.messages.first().click();
  await texts(ui.list.locator(".frame")).toEqual(["\tat a.B.c(B.java:1)\n", "\tat a.B.d(B.java:2)"]);
});

/** Reads the list from its top, a screenful at a time. */
const everyMessage = (ui: Ui) =>
  ui.list.evaluate(async (list) => {
    const found: string[] = [];
    const total = Number(list.querySelector("[aria-setsize]")?.getAttribute("aria-setsize"));
    while (found.length < total) {
      const message = list.querySelector(`[data-index="${found.length}"] .message`);
      if (message) {
        found.push(message.textContent);
      } else {
        list.scrollTop = found.length * 24;
        await new Promise(requestAnimationFrame);
      }
    }
    return found;
  });

for (const query of ["*", "* | unpack_json", "none or app:in(newest | fields app) | decolorize"]) {
  test(`paging ${query} loses and repeats nothing at equal times`, async ({ ui }) => {
    // More rows than a page share each nanosecond, and many are identical.
    const logs = many(150, (index) => ({
      _time: `2026-01-05T10:30:00.00000000${index % 3}Z`,
      app: "web",
      _msg: `${index % 3} ${index < 90 ? "same" : index}`,
    }));
    logs.push({ _time: atSecond(3000), app: "web", _msg: "newest" });
    await ui.store(logs);
    await ui.open({ query, rows: "20" });
    await ui.scrollToTheEnd();
    const shown = await everyMessage(ui);
    expect(shown.toSorted()).toEqual(logs.map((log) => log._msg).sort());
    expect(shown.map((message) => message[0]).join("")).toMatch(/^n2+1+0+$/);
  });
}

test("100,000 rows load, and only those in sight are in the page", async ({ ui }) => {
  await ui.store(many(100_000, (index) => ({ _time: atSecond(index / 100), _msg: `row ${index}` })));
  await ui.open({ rows: "100000" });
  await ui.sees(/100,000 rows ·/);
  await ui.list.evaluate((list) => (list.scrollTop = 50_000 * 24));
  await ui.sees("row 49990");
  expect(await ui.messages.count()).toBeLessThan(100);
  await ui.scrollToTheEnd();
  await texts(ui.messages.last()).toEqual(["row 0"]);
});

test("rows show while their query runs, and Cancel ends it on the server", async ({ ui }) => {
  await ui.store(SHOP);
  const query = "* | generate_sequence 1e15 | filter <3";
  const running = async () =>
    (JSON.parse(await ui.post("internal/queries")) as { query: string }[]).filter(
      (each) => each.query === query,
    );
  await ui.open({ query });
  await texts(ui.messages).toEqual(["0", "1", "2"]);
  expect(await running()).toHaveLength(1);
  await ui.button("Cancel").click();
  await ui.sees("The query was cancelled.");
  await expect.poll(running).toEqual([]);
  await count(ui.messages).toBe(3);
  await ui.run("*");
  await texts(ui.messages).toEqual(NEWEST_FIRST);
});

test("a stats query draws lines over time, or else bars, over its table", async ({ ui }) => {
  await ui.store(SHOP);
  await ui.open({ query: "* | stats by (_time:2s, app) count() logs" });
  await ui.page.getByRole("img", { name: "logs over time" }).locator("canvas").waitFor();
  await texts(ui.page.getByLabel("Legend").locator(".clip")).toEqual(["web", "db"]);
  await count(ui.list.locator(".entry")).toBe(6);
  await ui.page.locator(".u-over").hover();
  await texts(ui.page.getByRole("tooltip")).toEqual(["2026-01-05 10:00:06web1"]);

  await ui.run("* | stats by (app) count() logs | sort by (app)");
  await texts(ui.page.locator(".bars li")).toEqual(["web5", "db2"]);
  await texts(ui.list.locator(".cells")).toEqual(["applogs", "db2", "web5"]);
  await ui.open({ query: "* | stats by (app) count() logs", column: "_msg" });
  await texts(ui.list.locator(".cells")).toEqual(["applogs", "web5", "db2"]);
  await ui.run("* | stats sum(ms) total");
  await texts(ui.page.getByRole("figure")).toEqual(["total1,999"]);
});
