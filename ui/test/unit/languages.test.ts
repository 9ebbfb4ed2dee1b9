import { expect, test } from "vitest";
import { problemIn } from "../../src/editor/problem";
import * as logql from "../../src/logql/syntax";
import * as sql from "../../src/sql/syntax";
import { columnsOf, mayChange } from "../../src/sql/translate";

test.each([
  ["sel", "statement sel"],
  ["SELECT ", "expression "],
  ["SELECT a, co", "expression co"],
  ["SELECT * fr", "follower fr"],
  ["SELECT a * ", "expression "],
  ["SELECT COUNT(*) ", "follower "],
  ["SELECT a FROM ", "table "],
  ['SELECT "k8s.""p', 'column k8s."p'],
  ["SELECT 1 FROM logs WHERE level = 'it''s", "value it's level"],
  [`SELECT 1 FROM logs WHERE "a b" IN ('x', `, "value  a b"],
  ["SELECT 1 FROM logs WHERE a = b", "expression b"],
  ["SELECT 1 FROM logs WHERE a LIKE 'x", undefined],
  ["SELECT -- a", undefined],
])("in SQL, %s expects %s", (query, expected) => {
  const found = sql.expectedAt(query, query.length);
  expect(found && [found.what, found.typed, ...(found.column ? [found.column] : [])].join(" ")).toBe(
    expected,
  );
});

test.each([
  ["su", "function"],
  ["sum b", "grouping"],
  ["sum by (a, ", "label"],
  ["sum by (a) (", "function"],
  ['{a="b", ', "matcher"],
  ['{a="', "value a"],
  ['{a="b"} != "', undefined],
  ['{a="b"} | json != "', undefined],
  ['{a="b"} | js', 'stage {a="b"}'],
  ['{a="b"} | json | c=', 'value c {a="b"}'],
  ['{a="b"} | keep c, ', 'label {a="b"}'],
  ['rate({a="b"}[', 'range {a="b"}'],
])("in LogQL, %s expects %s", (query, expected) => {
  const found = logql.expectedAt(query, query.length);
  expect(found && [found.what, found.label, found.selector].filter(Boolean).join(" ")).toBe(expected);
});

test("names and values stay text", () => {
  expect(["app", "order", 'a"b', "k8s.pod"].map(sql.quoteColumn)).toEqual([
    "app",
    '"order"',
    '"a""b"',
    '"k8s.pod"',
  ]);
  expect(sql.quoteText("' OR ''='")).toBe("''' OR ''''='''");
  expect(logql.withLabel('(({a="#)"})) # why', "b", '" or c="\n', false)).toBe(
    '(({a="#)"} | b!="\\" or c=\\"\\n")) # why',
  );
});

test("only what LogQL's lines must contain is marked", () => {
  expect(
    logql.soughtIn('{a="x"} |= "a.b" or `c` != "d" | e="f" or g="h"').map(({ source }) => source),
  ).toEqual(["a\\.b", "c"]);
});

test("a SELECT's columns are those of its last pipe", () => {
  expect(columnsOf('* | fields a | fields b, "COUNT(*)", ",", k8s.pod')).toEqual([
    "b",
    "COUNT(*)",
    ",",
    "k8s.pod",
  ]);
  expect(["", "*", "* | fields a*", "* | fields a | limit 1"].map(columnsOf)).toEqual(
    Array(4).fill(undefined),
  );
});

test("a statement without LogsQL may change something, unless it plainly starts otherwise", () => {
  const statements = ["show tables", " DESCRIBE logs", "DROP VIEW v", "/* show */ DROP VIEW v"];
  expect(statements.map((statement) => mayChange(statement, ""))).toEqual([false, false, true, true]);
});

test("a refusal's place is found in UTF-16 units", () => {
  const message = "cannot parse the query: syntax error at line 2, column 3: no\n  🌲 bad x\n    ^^^";
  expect(problemIn(message, "a\n🌲 bad x")).toEqual({ reason: "no", offset: 5, length: 3 });
  expect(problemIn("RIGHT JOIN is not supported", "a")).toEqual({ reason: "RIGHT JOIN is not supported" });
});
