import type uPlot from "uplot";
import { toMillis, DAY, MINUTE, SECOND, type Span } from "../time/nanos";
import { stepFor } from "../time/range";
import { offsetAt, wallClock } from "../time/zone";
import { formatShort } from "../widgets/numbers";
import { stack, type Series } from "./series";

export interface Chart {
  span: Span;
  /** In milliseconds. */
  times: number[];
  series: Series[];
  /** The width of a bucket. With it the series are stacked bars, and without it lines. */
  step?: number;
}

const css = (name: string) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

function ticks(span: Span, zone: string, width: number): number[] {
  const step = stepFor(span, Math.max(2, width / 110));
  const [start, end] = [toMillis(span.start), toMillis(span.end)];
  const found: number[] = [];
  for (
    let wall = Math.ceil((start + offsetAt(start, zone)) / step) * step;
    wall - offsetAt(wall, zone) <= end;
    wall += step
  ) {
    found.push(wall - offsetAt(wall, zone));
  }
  return found;
}

function tickLabel(time: number, zone: string, step: number): string {
  const clock = wallClock(time, zone);
  if (step >= 30 * DAY) return clock.slice(0, 10);
  if (clock.endsWith("00:00:00.000") || step >= DAY) {
    return new Date(clock.slice(0, 10)).toLocaleDateString("en-US", {
      month: "short",
      day: "numeric",
      timeZone: "UTC",
    });
  }
  return clock.slice(11, step >= MINUTE ? 16 : step >= SECOND ? 19 : 23);
}

/** On whole pixels, or the colours that lie beneath a bar would show at its edges. */
function barsOf(step: number): uPlot.Series.PathBuilder {
  return (plot, series) => {
    const fill = new Path2D();
    const at = (value: number, scale: string) => Math.round(plot.valToPos(value, scale, true));
    plot.data[0].forEach((middle, index) => {
      const [left, right] = [at(middle - step / 2, "x"), at(middle + step / 2, "x")];
      const gap = Math.max(1, Math.round(devicePixelRatio));
      const count = plot.data[series]?.[index] ?? 0;
      // A few errors among many logs must still show.
      const height = count > 0 ? Math.max(gap, at(0, "y") - at(count, "y")) : 0;
      fill.rect(left, at(0, "y") - height, Math.max(1, right - left - gap), height);
    });
    return { fill, stroke: null };
  };
}

/** Bars stand in the middle of their buckets. The tallest is drawn first, and the others over it. */
export function dataOf({ times, series, step }: Chart): uPlot.AlignedData {
  if (step === undefined) return [times, ...series.map(({ values }) => values)];
  return [times.map((time) => time + step / 2), ...stack(series).reverse()];
}

export function optionsOf(
  { span, times, series, step }: Chart,
  zone: string,
): Omit<uPlot.Options, "width" | "height"> {
  const axis = { stroke: css("--muted"), font: `11px ${css("--sans")}`, ticks: { show: false } };
  const start = toMillis(span.start);
  return {
    padding: [8, 16, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      drag: { x: true, y: false, setScale: false, dist: 4 },
      points: { show: false },
      bind: { dblclick: () => null },
    },
    scales: {
      x: {
        time: false,
        range: [Math.min(start, step ? start : (times[0] ?? start)), Math.max(start + 1, toMillis(span.end))],
      },
      y: { range: (_, min, max) => [Math.min(0, min), max > 0 ? max * 1.05 : 1] },
    },
    axes: [
      {
        ...axis,
        size: 24,
        gap: 4,
        grid: { show: false },
        splits: (plot) => ticks(span, zone, plot.width),
        values: (_, splits) =>
          splits.map((time) => tickLabel(time, zone, (splits[1] ?? time + 1) - (splits[0] ?? time))),
      },
      {
        ...axis,
        size: 52,
        space: 28,
        grid: { stroke: css("--line"), width: 1 },
        filter: (_, splits) => splits.map((value) => (step && !Number.isInteger(value) ? null : value)),
        values: (_, splits: (number | null)[]) =>
          splits.map((value) => (value === null ? "" : formatShort(value))),
      },
    ],
    series: [
      {},
      ...(step === undefined
        ? series.map(({ color }) => ({
            stroke: css(color),
            width: 1.5,
            spanGaps: true,
            points: { size: 4, fill: css(color), space: 24 },
          }))
        : series.toReversed().map(({ color }) => ({
            fill: css(color),
            width: 0,
            paths: barsOf(step),
            points: { show: false },
          }))),
    ],
  };
}
