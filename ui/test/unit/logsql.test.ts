import { expect, test } from "vitest";
import { expectedAt } from "../../src/logsql/cursor";
import { filterLogs, filterResults, logsPart } from "../../src/logsql/edit";
import { highlight } from "../../src/logsql/highlight";
import { soughtIn } from "../../src/logsql/matches";
import { equals, labelsOf } from "../../src/logsql/quote";
import { piecesOf } from "../../src/rows/pieces";

test.each([
  ["*", "F"],
  ["a b", "a b F"],
  ["a OR b", "(a OR b) F"],
  ["(a or b) c", "(a or b) c F"],
  ['"a or | b"', '"a or | b" F'],
  ["a or b # why | not", "(a or b) F # why | not"],
  ["n:range[1, 2) or b | limit 1", "(n:range[1, 2) or b) F | limit 1"],
  ["a:in(x or y | fields a) | sort by (a)", "a:in(x or y | fields a) F | sort by (a)"],
  ["options(concurrency=1) a or b", "options(concurrency=1) (a or b) F"],
  ["* | unpack_json # parse\n| limit 5", "* | unpack_json | filter F # parse\n| limit 5"],
  ["* | count() n", "* | count() n | filter F"],
  ["* | format:x", "F | format:x"],
  ["* | sort by (a) rank", "* | sort by (a) rank | filter F"],
])("a filter on the results of %j", (query, wanted) => expect(filterResults(query, "F")).toBe(wanted));

test.each([
  ["a | stats count()", "a", "a F | stats count()"],
  [
    "a | unpack_json | by (x) count() | math 1 y",
    "a | unpack_json",
    "a | unpack_json | filter F | by (x) count() | math 1 y",
  ],
  ["a | fields b | c | keep d", "a | fields b | c", "a F | fields b | c | keep d"],
  ["a | b # c", "a | b", "a F | b # c"],
])("a filter on the logs of %j", (query, logs, wanted) => {
  expect(logsPart(query)).toBe(logs);
  expect(filterLogs(query, "F")).toBe(wanted);
});

test("only plain words go without quotes", () => {
  expect(equals("http.status", "200")).toBe("http.status:=200");
  expect(equals("a b", 'x"\n\u202e')).toBe(String.raw`"a b":="x\"\n\u202e"`);
  expect(equals("not", "")).toBe('"not":=""');
  expect(labelsOf(String.raw`{a="1,b=\"2\"",c.d="\n"}`)).toEqual([
    ["a", '1,b="2"'],
    ["c.d", "\n"],
  ]);
});

test.each([
  ["disk", "[disk] disks Disk"],
  ["disk*", "[disk] [disk]s Disk"],
  ["*isk*", "d[isk] d[isk]s D[isk]"],
  ["i(disk)", "[disk] disks [Disk]"],
  ['"disk disks" or _msg:Disk', "[disk disks] [Disk]"],
  ["-disk NOT disks !(Disk)", "disk disks Disk"],
  ['app:disk app:(disks or Disk) {a="disk"}', "disk disks Disk"],
  ["app:x disks", "disk [disks] Disk"],
  ['~"Di.+|sks"', "disk di[sks] [Di]sk"],
  ['~"(d+)+x"', "disk disks Disk"],
  ["* | fields disk | filter Disk", "disk disks [Disk]"],
])("%s marks %s", (query, wanted) => {
  const pieces = piecesOf("disk disks Disk", soughtIn(query));
  expect(pieces.map(({ text, marked }) => (marked ? `[${text}]` : text)).join("")).toBe(wanted);
});

test.each([
  ["le", { what: "filter", typed: "le", from: 0 }],
  ["a level:er", { what: "value", field: "level", typed: "er", from: 8 }],
  ['"a b":="x y', { what: "value", field: "a b", typed: "x y" }],
  ["app:in(a, ", { what: "value", field: "app" }],
  ["{ap", { what: "label" }],
  ["{app=", { what: "value", field: "app" }],
  ["a | so", { what: "pipe", source: "a" }],
  ["a | unpack_json | stats by (", { what: "field", source: "a | unpack_json" }],
  ["a | stats by (x) co", { what: "stats" }],
  ["a | stats count() if (", { what: "filter" }],
  ["a | math ro", { what: "math" }],
])("what may follow %j", (query, wanted) => expect(expectedAt(query, query.length)).toMatchObject(wanted));

test.each(["a # so", '"some te', "a | stats count() as "])("nothing is offered after %j", (query) => {
  expect(expectedAt(query, query.length)).toBeUndefined();
});

test("highlighting", () => {
  const query = 'app:"a|b" or i(by) | limit 5 # c';
  const marks = highlight(query).filter(({ style }) => style !== "operator");
  expect(marks.map(({ from, to, style }) => `${style} ${query.slice(from, to)}`)).toEqual([
    "field app",
    'string "a|b"',
    "keyword or",
    "function i",
    "keyword limit",
    "number 5",
    "comment # c",
  ]);
});
