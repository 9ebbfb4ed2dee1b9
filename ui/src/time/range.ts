import {
  formatDuration,
  fromMillis,
  toMillis,
  DAY,
  HOUR,
  MINUTE,
  SECOND,
  type Nanos,
  type Span,
} from "./nanos";
import { wallClock } from "./zone";

/** What the time picker holds: the last so many milliseconds, or a fixed span. */
export type Range = { last: number } | Span;

export const resolve = (range: Range, now: Nanos): Span =>
  "last" in range ? { start: now - fromMillis(range.last), end: now } : range;

export const lengthOf = (span: Span): number => toMillis(span.end - span.start);

/** Twice as long around the same middle, but not into the future. */
export function zoomOut(range: Range, now: Nanos): Range {
  if ("last" in range) return { last: Math.min(range.last * 2, 36_500 * DAY) };
  const length = range.end - range.start;
  const wider = range.end + length / 2n;
  const end = wider <= now ? wider : range.end > now ? range.end : now;
  return { start: end - 2n * length, end };
}

export function describeRange(range: Range, zone: string): string {
  if ("last" in range) {
    const units = [
      [DAY, "day"],
      [HOUR, "hour"],
      [MINUTE, "minute"],
      [SECOND, "second"],
    ] as const;
    const [size, name] = units.find(([size]) => range.last >= size) ?? units[3];
    const count = range.last / size;
    if (!Number.isInteger(count)) return `Last ${formatDuration(range.last)}`;
    return count === 1 ? `Last ${name}` : `Last ${count} ${name}s`;
  }
  const shown = lengthOf(range) < 2 * SECOND ? 23 : 19;
  const start = wallClock(toMillis(range.start), zone).slice(0, shown);
  const end = wallClock(toMillis(range.end), zone).slice(0, shown);
  return `${start} – ${end.startsWith(start.slice(0, 10)) ? end.slice(11) : end}`;
}

const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12, 24, 48, 168, 720].map((count) => count * HOUR),
].sort((a, b) => a - b);

/** The least round number of milliseconds that cuts the span into at most so many buckets. */
export const stepFor = (span: Span, buckets: number): number =>
  STEPS.find((step) => step * buckets >= lengthOf(span)) ?? Math.ceil(lengthOf(span) / buckets / DAY) * DAY;
