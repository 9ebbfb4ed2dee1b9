import { expect, test } from "vitest";
import {
  formatDuration,
  formatTime,
  parseDuration,
  parseTime,
  toMillis,
  DAY,
  HOUR,
  MINUTE,
} from "../../src/time/nanos";
import { describeRange, stepFor, zoomOut } from "../../src/time/range";
import { isZone, parseWallClock, wallClock } from "../../src/time/zone";

const at = (text: string) => parseTime(text) ?? expect.unreachable();

test.each([
  "2026-01-05T10:00:00Z",
  "2026-01-05T10:00:00.000000001Z",
  "2026-01-05T10:00:10.12Z",
  "1969-12-31T23:59:59.999999999Z",
])("%s keeps every digit", (text) => expect(formatTime(at(text))).toBe(text));

test("times a nanosecond apart differ", () => {
  expect(at("2026-01-05T12:00:00.123456789+02:00") - at("2026-01-05T10:00:00.123456788Z")).toBe(1n);
  expect(toMillis(-1n)).toBe(-1);
});

test.each(["", "soon", "2026-13-01T00:00:00Z", "2026-01-05", undefined])("%s is no time", (text) => {
  expect(parseTime(text)).toBeUndefined();
});

test("durations", () => {
  expect(["1h30m", "1.5d", "250ms", "1w"].map(parseDuration)).toEqual([90 * MINUTE, 36 * HOUR, 250, 7 * DAY]);
  expect(["", "5", "0s", "-1h", "1x", "999y"].map(parseDuration)).toEqual(Array(6).fill(undefined));
  expect(formatDuration(DAY + 90 * MINUTE + 5)).toBe("1d1h30m5ms");
});

test("clocks in a zone, on both sides of a change", () => {
  for (const [clock, utc] of [
    ["2026-03-29 01:30:00.000", "2026-03-29T00:30:00Z"],
    ["2026-03-29 03:30:00.000", "2026-03-29T01:30:00Z"],
  ] as const) {
    expect(wallClock(Date.parse(utc), "Europe/Berlin")).toBe(clock);
    expect(parseWallClock(clock, "Europe/Berlin")).toBe(Date.parse(utc));
  }
  expect(wallClock(0, "America/St_Johns")).toBe("1969-12-31 20:30:00.000");
  expect(parseWallClock("2026-02-30", "UTC")).toBeUndefined();
  expect(isZone("Mars/Olympus")).toBe(false);
});

test("ranges", () => {
  const span = { start: at("2026-01-05T10:00:00Z"), end: at("2026-01-05T11:00:00Z") };
  expect(describeRange(span, "UTC")).toBe("2026-01-05 10:00:00 – 11:00:00");
  expect([HOUR, 3 * DAY, 90 * MINUTE].map((last) => describeRange({ last }, "UTC"))).toEqual([
    "Last hour",
    "Last 3 days",
    "Last 1h30m",
  ]);
  expect(stepFor(span, 150)).toBe(30_000);
  expect(describeRange(zoomOut(span, at("2026-01-06T00:00:00Z")), "UTC")).toBe(
    "2026-01-05 09:30:00 – 11:30:00",
  );
  expect(describeRange(zoomOut(span, span.end), "UTC")).toBe("2026-01-05 09:00:00 – 11:00:00");
});
