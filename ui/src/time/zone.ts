import { DAY, MINUTE } from "./nanos";

/** A zone is an IANA name, or this for the browser's own. */
export const LOCAL = "local";

const QUARTER = 15 * MINUTE;
const formats = new Map<string, Intl.DateTimeFormat>();
const offsets = new Map<string, number>();

function formatOf(zone: string): Intl.DateTimeFormat {
  const format =
    formats.get(zone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone: zone === LOCAL ? undefined : zone,
      timeZoneName: "longOffset",
    });
  formats.set(zone, format);
  return format;
}

export function isZone(zone: string): boolean {
  try {
    formatOf(zone);
    return true;
  } catch {
    return false;
  }
}

/** How many milliseconds the zone is ahead of UTC. Intl is slow, and clocks change only on the quarter hour. */
export function offsetAt(millis: number, zone: string): number {
  const key = `${zone} ${Math.floor(millis / QUARTER)}`;
  let offset = offsets.get(key);
  if (offset === undefined) {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(formatOf(zone).format(millis)) ?? [];
    offset = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
    offsets.set(key, offset);
  }
  return offset;
}

/** `2026-01-05 10:00:00.000` on the zone's clocks. */
export function wallClock(millis: number, zone: string): string {
  return new Date(millis + offsetAt(millis, zone)).toISOString().slice(0, 23).replace("T", " ");
}

/** The reverse of `wallClock`. The text may stop after the date, the minutes or the seconds. */
export function parseWallClock(text: string, zone: string): number | undefined {
  const [, date, time = "00:00"] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?))?$/.exec(text.trim()) ?? [];
  const wall = Date.parse(`${date ?? ""}T${time}Z`);
  if (Number.isNaN(wall) || new Date(wall).toISOString().slice(0, 10) !== date) return undefined;
  const before = wall - offsetAt(wall - DAY, zone);
  const after = wall - offsetAt(wall + DAY, zone);
  return [before, after].find((time) => time + offsetAt(time, zone) === wall) ?? before;
}
