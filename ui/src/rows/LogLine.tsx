import type { Row } from "../api/rows";
import { labelsOf } from "../logsql/quote";
import { parseTime, toMillis } from "../time/nanos";
import { wallClock } from "../time/zone";
import { levelOf } from "./level";
import { FirstLine, LogText } from "./LogText";
import type { Look } from "./look";

const SOURCES = [
  "app",
  "service",
  "service.name",
  "service_name",
  "app_name",
  "kubernetes.container_name",
  "container",
  "job",
];

const sourceOf = (row: Row) =>
  SOURCES.map((name) => row[name]).find(Boolean) ?? labelsOf(row._stream ?? "")[0]?.[1];

const otherFields = (row: Row) =>
  Object.entries(row)
    .filter(([name]) => !["_time", "_stream", "_stream_id"].includes(name))
    .map(([name, value = ""]) => `${name}=${value}`)
    .join(" ");

export function Timestamp({ text, zone }: { text: string | undefined; zone: string }) {
  const time = parseTime(text);
  if (time === undefined) return <span class="clip">{text}</span>;
  const clock = wallClock(toMillis(time), zone);
  return (
    <time dateTime={text}>
      <span class="date">{clock.slice(0, 11)}</span>
      {clock.slice(11)}
    </time>
  );
}

export function Message({ text, look }: { text: string; look: Look }) {
  return (
    <span class="message">
      {look.wrap ? (
        <LogText text={text} sought={look.sought} most={10_000} />
      ) : (
        <FirstLine text={text} sought={look.sought} />
      )}
    </span>
  );
}

export function LogLine({ row, look, withSource }: { row: Row; look: Look; withSource?: boolean }) {
  return (
    <>
      {row._time && <Timestamp text={row._time} zone={look.zone} />}
      <span class="level">{levelOf(row)}</span>
      {withSource && row._stream && row._stream !== "{}" && <span class="source clip">{sourceOf(row)}</span>}
      <Message text={row._msg ?? otherFields(row)} look={look} />
    </>
  );
}
