import { expect } from "vitest";
import { filterLogs, filterResults } from "../../src/logsql/edit";
import { equals, matching, quoteName } from "../../src/logsql/quote";
import { test } from "./support/test";
import { count, texts, type Log, type Ui } from "./support/Ui";

const MARKUP = `<img src=x onerror=alert(1)><script>alert(2)</script>"') or * | limit 1 #`;

const AWKWARD = [
  ...[
    MARKUP,
    '"',
    "'",
    "`",
    "\\",
    '\\"',
    "a\nb",
    "a\r\n\tb",
    "\x01\x1b[31m\x7f",
    " a ",
    "a b",
    "a",
    "A",
    "a*",
    "a:b",
    "a=b",
    "a,b",
  ],
  ...[
    "*",
    "-a",
    "!a",
    "=a",
    "~a",
    ">1",
    "1",
    "1.0",
    "01",
    "5m",
    "(",
    "{a}",
    "#",
    "|",
    "$1",
    "%41+&",
    "or",
    "NOT",
    "in",
    "i",
    "by",
    "options",
    "limit",
    "if",
  ],
  ...["ёлка 🌲", "\u202eabc", "\u212a", "\ufeff", "_TIME", "constructor", "__proto__", "hits", "value"],
];

async function found(ui: Ui, query: string): Promise<Log[]> {
  const lines = (await ui.post("select/logsql/query", new URLSearchParams({ query }))).split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line) as Log);
}

test("any value, field name or stream label is quoted into a filter for exactly its rows", async ({ ui }) => {
  await ui.store(
    AWKWARD.map((text, id) => ({ id: `${id}`, _msg: "x", v: text, app: text, [text]: "named" })),
  );
  const all = await found(ui, "*");
  const ids = async (query: string) => (await found(ui, query)).map((row) => row.id);
  for (const [index, text] of AWKWARD.entries()) {
    const id = `${index}`;
    const row = all.find((each) => each.id === id) ?? expect.unreachable();
    expect(await ids(filterLogs("y or x # z", equals("v", text))), text).toEqual([id]);
    expect(await ids(filterResults("* | copy v as w", matching("w", text, false))), text).toHaveLength(
      AWKWARD.length - 1,
    );
    expect(await ids(`${equals(text, "named")} | fields id, ${quoteName(text)}`), text).toEqual([id]);
    expect(await ids(equals("_stream", row._stream ?? "")), text).toEqual([id]);
    expect(await ids(equals("_time", row._time ?? "")), text).toEqual([id]);
  }
});

test("the sidebar lists a field's own values, whatever its name", async ({ ui }) => {
  const names = ["*", "a*", "ab", "hits", "logs", "value"];
  await ui.store([{ _msg: "none" }, Object.fromEntries(names.map((name) => [name, `of ${name}`]))]);
  await ui.open();
  for (const name of names) {
    await ui.page.getByTitle(name, { exact: true }).click();
    await texts(ui.page.getByLabel(`Values of ${name}`, { exact: true })).toEqual([`of ${name}1`]);
  }
});

test("log text is never markup, wherever it shows", async ({ ui }) => {
  await ui.store([
    { _msg: MARKUP, app: MARKUP, level: MARKUP, [MARKUP]: MARKUP, ["__proto__"]: "x", constructor: "y" },
    { _msg: `\x1b[38;2;1;2;3);background:url(x)m${"x".repeat(200_000)}`, app: "other" },
  ]);
  const injected = ui.page.locator("main img, main script");
  await ui.open({ query: "onerror or *", stack: MARKUP });
  await ui.page.getByLabel("Legend").getByText(MARKUP, { exact: true }).waitFor();
  await ui.messages.getByText(MARKUP).click();
  await ui.button("Surrounding logs").click();
  await texts(ui.page.getByRole("dialog").locator(".message")).toEqual([MARKUP]);
  expect(await injected.count()).toBe(0);
  await ui.button("Close").click();
  await ui.button(`Filter for this ${MARKUP}`).click();
  await texts(ui.messages).toEqual([MARKUP]);

  for (const [view, holder] of [
    ["Streams", ".stream"],
    ["Table", ".cells"],
    ["JSON", ".json-name"],
    ["Patterns", ".pattern"],
  ] as const) {
    await ui.button(view).click();
    await ui.page.locator(holder).getByText("<img src=x").first().waitFor();
    expect(await injected.count()).toBe(0);
  }
  await ui.page.locator(".pattern").click();
  await texts(ui.messages).toEqual([MARKUP]);
  await ui.run("* | stats by (level) count()");
  await ui.page.locator(".bars").getByText(MARKUP).waitFor();
  await ui.type("level:");
  await texts(ui.page.getByRole("listbox").locator(".cm-completionLabel")).toEqual([MARKUP]);
  await ui.store([{ _time: new Date(Date.now() - 60_000).toISOString(), _msg: "recent", app: MARKUP }]);
  await ui.page.getByRole("link", { name: "Status" }).click();
  await ui.page.getByRole("link", { name: "<img src=x" }).waitFor();
  await count(injected).toBe(0);
});

test("the page's policy stops a script that got in", async ({ context, ui }) => {
  // A page of its own, since the usual one fails a test on any breach.
  const page = await context.newPage();
  await page.goto(ui.root);
  const breach = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", (event) => resolve(event.violatedDirective));
        try {
          document.body.setAttribute("onclick", "document.title = 'ran'");
          document.body.click();
          resolve("none");
        } catch {
          // The event follows.
        }
      }),
  );
  await page.close();
  expect(breach).toBe("require-trusted-types-for");
});
