import type { Row } from "../api/rows";
import { labelsOf } from "../logsql/quote";
import { levelFieldIn } from "./level";

const SAMPLE = 1000;

/** The fields of the first rows, in the order in which they come. */
export const namesIn = (rows: readonly Row[]): string[] => [
  ...new Set(rows.slice(0, SAMPLE).flatMap((row) => Object.keys(row))),
];

/** Columns that were chosen for logs mean nothing for the results of a grouping. */
export function suit(chosen: string[], rows: readonly Row[]): boolean {
  const names = namesIn(rows);
  return chosen.length > 0 && (names.includes("_stream_id") || chosen.every((name) => names.includes(name)));
}

/** The chosen columns. Otherwise whole logs get a few, and any other rows all that they have. */
export function columnsOr(chosen: string[], rows: readonly Row[]): string[] {
  if (suit(chosen, rows)) return chosen;
  const names = namesIn(rows);
  if (!rows[0]?._stream_id || !rows[0]._msg) return names.slice(0, 40);
  const labels = labelsOf(rows[0]._stream ?? "").map(([name]) => name);
  return [...new Set(["_time", levelFieldIn(names), ...labels.slice(0, 2), "_msg"])].filter((name) =>
    names.includes(name),
  );
}

/** A new column goes before a message at the end, which takes the width that is left. */
export function toggled(columns: string[], name: string): string[] {
  if (columns.includes(name)) return columns.filter((column) => column !== name);
  return columns.at(-1) === "_msg" ? [...columns.slice(0, -1), name, "_msg"] : [...columns, name];
}
