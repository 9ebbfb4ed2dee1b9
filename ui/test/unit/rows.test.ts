import { expect, test } from "vitest";
import { parseRow, readRows, type Row } from "../../src/api/rows";
import { levelOf } from "../../src/rows/level";
import { piecesOf } from "../../src/rows/pieces";

function byteByByte(text: string) {
  return new ReadableStream<Uint8Array>({
    start(output) {
      for (const byte of new TextEncoder().encode(text)) output.enqueue(Uint8Array.of(byte));
      output.close();
    },
  });
}

test("rows may be cut anywhere", async () => {
  const rows: Row[] = [];
  await readRows(byteByByte('{"a":"🌲"}\n{"b":"\\n"}\n'), (batch) => rows.push(...batch));
  expect(rows).toEqual([{ a: "🌲" }, { b: "\n" }]);
});

test("an answer that fails late keeps its rows and gives the reason", async () => {
  const rows: Row[] = [];
  const body = new Blob(['{"a":"1"}\nthe reply is incomplete: too slow\n']).stream();
  await expect(readRows(body, (batch) => rows.push(...batch))).rejects.toThrow("too slow");
  expect(rows).toEqual([{ a: "1" }]);
  await expect(readRows(byteByByte('{"a":'), () => undefined)).rejects.toThrow("middle of a row");
});

test("a row has only its own fields", () => {
  const row = parseRow('{"__proto__":"x"}');
  expect(Object.entries(row)).toEqual([["__proto__", "x"]]);
  expect("constructor" in row).toBe(false);
});

test("levels", () => {
  const rows = [
    { level: "FATAL" },
    { severity_text: "Warning" },
    { _msg: "12:00 DEBUG x" },
    { level: "info", _msg: "ERROR" },
    { _msg: "no error" },
  ];
  expect(rows.map(levelOf)).toEqual(["error", "warn", "debug", "info", undefined]);
});

test("a match may cross a change of colour", () => {
  expect(piecesOf("\x1b[1;31mab\x1b[0mcd", [/bc/g])).toEqual([
    { text: "a", color: "187, 0, 0", bold: true, marked: false },
    { text: "b", color: "187, 0, 0", bold: true, marked: true },
    { text: "c", bold: false, marked: true },
    { text: "d", bold: false, marked: false },
  ]);
});

test("what would hide text is made visible", () => {
  expect(piecesOf("a\0\rb\u202ec\r\n\td", [])).toEqual([{ text: "a␀␍b<U+202E>c\n\td" }]);
});
