import { formatTime, parseTime, type Span } from "../time/nanos";
import { unquote } from "./tokens";
import { CLAUSES, FILTER_FUNCTIONS, LOGIC, PIPES } from "./vocabulary";

/** JSON's escapes are all LogsQL's too. What is invisible gets one, so that the query can be read. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x7f-\xa0\u200b-\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export function quoteValue(text: string): string {
  const word = text.toLowerCase();
  const isKeyword = [LOGIC, CLAUSES, FILTER_FUNCTIONS, PIPES].some((words) => words.has(word));
  return /^[a-z\d][\w.]*$/.test(word) && /^[ -~]*$/.test(text) && !isKeyword ? text : quote(text);
}

export const quoteName = (name: string): string =>
  ["_msg", "_time", "_stream", "_stream_id"].includes(name) ? name : quoteValue(name);

/** Even in quotes, a last star would stand for any ending. */
export const nameInFilter = (name: string): string => quoteName(name) + (name.endsWith("*") ? "*" : "");

/** The names and values in a `_stream`. */
export function labelsOf(stream: string): [string, string][] {
  const labels = stream.matchAll(/[{,]("(?:[^"\\]|\\.)*"|[^=]*)=("(?:[^"\\]|\\.)*")/gsy);
  return [...labels].map(([, name = "", value = ""]) => [unquote(name), unquote(value)]);
}

export const timeFilter = ({ start, end }: Span): string =>
  `_time:[${formatTime(start)}, ${formatTime(end)})`;

/** A filter for the rows whose field has exactly this value. */
export function equals(field: string, value: string): string {
  const time = field === "_time" ? parseTime(value) : undefined;
  if (time !== undefined) return timeFilter({ start: time, end: time + 1n });
  if (field === "_stream") {
    return `{${labelsOf(value)
      .map(([name, text]) => `${quoteValue(name)}=${quote(text)}`)
      .join(", ")}}`;
  }
  if (field === "_stream_id") return `_stream_id:${quoteValue(value)}`;
  return `${nameInFilter(field)}:=${quoteValue(value)}`;
}

export const matching = (field: string, value: string, wanted: boolean): string =>
  (wanted ? "" : "-") + equals(field, value);
