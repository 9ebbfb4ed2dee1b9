import type { Plan } from "../plan/plan";
import { formatTime, fromMillis, toMillis } from "../time/nanos";
import { loadSeries, millisOf } from "./api";
import { withStage } from "./syntax";
import { LEVEL } from "./vocabulary";

/** The counts of a log query's lines by level, as the `hits` route gives those of LogsQL. */
export async function countLines(plan: Plan, step: number, offset: number, signal: AbortSignal) {
  const [start, end] = [toMillis(plan.span.start), toMillis(plan.span.end)];
  const bucketOf = (time: number) => Math.floor((time + offset) / step) * step - offset;
  // A line that a parser has failed on is listed, but would fail a metric query.
  const lines = withStage(plan.query, "| drop __error__, __error_details__");

  // A window has its end and not its start, so each is evaluated a nanosecond before its bucket ends.
  const count = async (from: number, to: number) => {
    const width = Math.min(step, to - from);
    if (width <= 0) return [];
    const args = {
      query: `sum by (${LEVEL}) (count_over_time(${lines}\n[${width}ms]))`,
      start: formatTime(fromMillis(from + width) - 1n),
      end: formatTime(fromMillis(to) - 1n),
      step: `${width}ms`,
    };
    return loadSeries(plan.client, args, signal);
  };
  // The first and the last bucket count only their part of the range.
  const head = Math.min(bucketOf(start + step - 1), end);
  const tail = Math.max(bucketOf(end), head);
  const series = (await Promise.all([count(start, head), count(head, tail), count(tail, end)])).flat();

  const times: number[] = [];
  for (let time = bucketOf(start); time < end; time += step) times.push(time);
  return [...new Set(series.map(({ metric }) => metric[LEVEL] ?? ""))].map((level) => {
    const points = series.flatMap(({ metric, values }) => ((metric[LEVEL] ?? "") === level ? values : []));
    const counts = new Map(points.map(([seconds, value]) => [bucketOf(millisOf(seconds)), Number(value)]));
    return {
      fields: { [LEVEL]: level },
      timestamps: times.map((time) => new Date(time).toISOString()),
      values: times.map((time) => counts.get(time) ?? 0),
      total: points.reduce((sum, [, value]) => sum + Number(value), 0),
    };
  });
}
