import type { Row } from "../api/rows";
import { namesIn } from "../rows/columns";
import { groupBy } from "../rows/groupBy";
import { parseTime, toMillis } from "../time/nanos";
import { numberIn } from "../widgets/numbers";

export interface Line {
  label: string;
  values: (number | null)[];
}

export interface Bar {
  label: string;
  value: number;
}

/** One chart for each metric, since they may count different things. The largest lines and bars come first. */
export type Drawing = { metric: string } & (
  { times: number[]; lines: Line[] } | { bars: Bar[] } | { value: number }
);

const size = (line: Line) => line.values.reduce<number>((sum, value) => sum + Math.abs(value ?? 0), 0);

/** What to draw for the rows of a grouping. A field is a metric if it is no key and holds numbers. */
export function drawingsOf(rows: readonly Row[], groupedBy: string[]): Drawing[] {
  const names = namesIn(rows);
  const isMetric = (name: string) =>
    !groupedBy.includes(name) &&
    rows.every((row) => /^(|NaN|[+-]?Inf)$/i.test(row[name] ?? "") || numberIn(row[name]) !== undefined);
  const metrics = names.filter(isMetric);
  const overTime = groupedBy.includes("_time") && rows.every((row) => parseTime(row._time) !== undefined);
  const kept = groupedBy.filter((name) => names.includes(name));
  // A key that is gone has been renamed, or made into another field.
  const labels = (
    kept.length === groupedBy.length ? kept : names.filter((name) => !metrics.includes(name))
  ).filter((name) => !overTime || name !== "_time");
  const labelOf = (row: Row) => labels.map((name) => row[name] ?? `no ${name}`).join(" · ");

  return metrics.flatMap((metric): Drawing[] => {
    const points = rows.flatMap((row) => {
      const value = numberIn(row[metric]);
      return value === undefined
        ? []
        : [{ label: labelOf(row), value, time: toMillis(parseTime(row._time) ?? 0n) }];
    });
    if (!points[0]) return [];
    if (overTime) return [{ metric, ...linesOf(points, metric) }];
    if (labels.length === 0 && points.length === 1) return [{ metric, value: points[0].value }];
    return [
      {
        metric,
        bars: points.map(({ label, value }) => ({ label, value })).sort((a, b) => b.value - a.value),
      },
    ];
  });
}

export function linesOf(points: (Bar & { time: number })[], metric: string) {
  const times = [...new Set(points.map((point) => point.time))].sort((a, b) => a - b);
  const lines = [...groupBy(points, (point) => point.label)].map(([label, own]): Line => {
    const byTime = new Map(own.map((point) => [point.time, point.value]));
    return { label: label || metric, values: times.map((time) => byTime.get(time) ?? null) };
  });
  return { times, lines: lines.sort((a, b) => size(b) - size(a)) };
}
