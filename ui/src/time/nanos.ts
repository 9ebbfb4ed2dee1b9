/** Nanoseconds since 1970, which a number cannot hold exactly. */
export type Nanos = bigint;

/** From `start` to just before `end`. */
export interface Span {
  start: Nanos;
  end: Nanos;
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const RFC_3339 = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/;
const UNITS = { y: 365 * DAY, w: 7 * DAY, d: DAY, h: HOUR, m: MINUTE, s: SECOND, ms: 1 };

export const fromMillis = (millis: number): Nanos => BigInt(Math.round(millis)) * 1_000_000n;

const remainder = (time: Nanos, unit: bigint) => ((time % unit) + unit) % unit;

export const toMillis = (time: Nanos): number => Number((time - remainder(time, 1_000_000n)) / 1_000_000n);

export function parseTime(text: string | undefined): Nanos | undefined {
  const [, seconds = "", fraction = "", zone = ""] = RFC_3339.exec(text ?? "") ?? [];
  const millis = Date.parse(seconds + zone);
  return Number.isNaN(millis) ? undefined : fromMillis(millis) + BigInt(fraction.padEnd(9, "0"));
}

export function formatTime(time: Nanos): string {
  const fraction = `.${String(remainder(time, 1_000_000_000n)).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return `${new Date(toMillis(time)).toISOString().slice(0, 19)}${fraction}Z`;
}

/** The milliseconds in a duration such as `1h30m`, from one to a hundred years' worth. */
export function parseDuration(text: string): number | undefined {
  let total = 0;
  const rest = text.replace(
    /(\d+(?:\.\d+)?)\s*(ms|[ywdhms])/g,
    (_, count: string, unit: keyof typeof UNITS) => {
      total += Number(count) * UNITS[unit];
      return "";
    },
  );
  return rest.trim() === "" && total >= 1 && total <= 100 * UNITS.y ? Math.round(total) : undefined;
}

export function formatDuration(millis: number): string {
  let text = "";
  for (const unit of ["d", "h", "m", "s", "ms"] as const) {
    if (millis >= UNITS[unit]) text += `${Math.floor(millis / UNITS[unit])}${unit}`;
    millis %= UNITS[unit];
  }
  return text || "0s";
}
