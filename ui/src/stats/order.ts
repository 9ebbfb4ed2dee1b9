import type { Row } from "../api/rows";
import { parseTime } from "../time/nanos";
import { numberIn } from "../widgets/numbers";

/** A grouping's rows, which come in any order: by time, and then the largest first result first. */
export function inReadingOrder(rows: readonly Row[], groupedBy: string[]): Row[] {
  const result = Object.keys(rows[0] ?? {}).find((name) => !groupedBy.includes(name)) ?? "";
  return rows
    .map((row) => ({ row, time: parseTime(row._time) ?? 0n, size: numberIn(row[result]) ?? 0 }))
    .sort((a, b) => Number(a.time - b.time) || b.size - a.size)
    .map(({ row }) => row);
}
