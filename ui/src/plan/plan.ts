import type { Args, Client } from "../api/client";
import type { Problem } from "../editor/language";
import { parse } from "../logsql/language";
import { formatTime, parseTime, type Nanos, type Span } from "../time/nanos";
import { resolve, type Range } from "../time/range";

/** One run of a query. Its times are fixed, so that all that is asked about it sees the same logs. */
export interface Plan {
  client: Client;
  query: string;
  span: Span;
  /** By the server's clock. */
  now: Nanos;
  /** Whether the span is that of the query's own time filter. */
  ownTimes: boolean;
  /** Whether each row is a stored log with its own time. */
  keepsTimes: boolean;
  /** The keys of its last grouping, if it has one. */
  groupedBy?: string[];
}

export class SyntaxProblem extends Error {
  constructor(
    readonly query: string,
    readonly problem: Problem,
  ) {
    super(problem.reason);
  }
}

export const argsOf = ({ query, span, now }: Plan, other = query): Args => ({
  query: other,
  start: formatTime(span.start),
  end: formatTime(span.end),
  time: formatTime(now),
});

/** From the first to the last log that a query finds, at any time. */
export async function extentOf(
  client: Client,
  query: string,
  signal: AbortSignal,
): Promise<Span | undefined> {
  const [first, last] = await Promise.all(
    ["asc", "desc"].map(async (order) => {
      const [row] = await client.rows(
        { query: `${query} | sort by (_time ${order}) limit 1 | fields _time` },
        signal,
      );
      return parseTime(row?._time);
    }),
  );
  return first === undefined || last === undefined ? undefined : { start: first, end: last + 1n };
}

export async function makePlan(
  client: Client,
  query: string,
  range: Range,
  signal: AbortSignal,
): Promise<Plan> {
  const parsed = await parse(client, query, signal);
  if (parsed.error) throw new SyntaxProblem(query, parsed.error);
  const now = parseTime(parsed.now) ?? 0n;
  const [start, end] = [parseTime(parsed.start), parseTime(parsed.end)];
  const ownTimes = start !== undefined || end !== undefined;
  // A filter with one bound reaches as far as the logs do.
  const isOpen = ownTimes && (start === undefined || end === undefined);
  const outer = (isOpen ? await extentOf(client, "*", signal) : undefined) ?? resolve(range, now);
  const span = { start: start ?? outer.start, end: end ?? outer.end };
  if (span.end <= span.start) span.end = span.start + 1n;
  return { client, query, span, now, ownTimes, keepsTimes: parsed.keeps_times, groupedBy: parsed.grouped_by };
}
