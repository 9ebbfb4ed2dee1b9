import type { Row } from "../api/rows";
import { quote } from "../logsql/quote";
import type { Plan } from "../plan/plan";
import { linesOf } from "../stats/shape";
import { formatTime, fromMillis } from "../time/nanos";
import { stepFor } from "../time/range";
import { numberIn } from "../widgets/numbers";
import { loadSeries, millisOf } from "./api";

const MOST_POINTS = 120;

/** A metric query's points, as lines to draw and as rows by time. */
export async function loadPoints({ client, query, span }: Plan, signal: AbortSignal) {
  const step = stepFor(span, MOST_POINTS);
  // The last point is at the range's end, so that the newest logs count.
  const start = span.start + ((span.end - span.start) % fromMillis(step));
  const series = await loadSeries(
    client,
    { query, start: formatTime(start), end: formatTime(span.end), step: `${step}ms` },
    signal,
  );

  const labels = [...new Set(series.flatMap(({ metric }) => Object.keys(metric)))].sort();
  const free = (name: string): string => (labels.includes(name) ? free(`${name}_`) : name);
  const [timeColumn, valueColumn] = [free("_time"), free("value")];
  const points = series.flatMap(({ metric, values }) => {
    const label =
      labels.length === 1
        ? (Object.values(metric)[0] ?? `no ${labels.join()}`)
        : Object.entries(metric)
            .map(([name, value]) => `${name}=${quote(value)}`)
            .join(" ");
    return values.map(([seconds, text]) => ({ metric, label, text, time: millisOf(seconds) }));
  });
  const rows = points
    .sort((a, b) => a.time - b.time)
    .map(({ metric, text, time }) => {
      const row = { [timeColumn]: formatTime(fromMillis(time)), ...metric, [valueColumn]: text };
      return Object.setPrototypeOf(row, null) as Row;
    });
  const drawn = points.flatMap(({ label, text, time }) => {
    const value = numberIn(text);
    return value === undefined ? [] : [{ label, time, value }];
  });
  return { step, rows, columns: [timeColumn, ...labels, valueColumn], ...linesOf(drawn, "value") };
}
