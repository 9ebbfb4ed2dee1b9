import type { Args, Client } from "../api/client";
import type { Problem } from "../editor/language";
import { check } from "../logql/api";
import { parse } from "../logsql/language";
import type { LanguageId, Written } from "../route/languages";
import { translate } from "../sql/translate";
import { formatTime, fromMillis, parseTime, toMillis, type Nanos, type Span } from "../time/nanos";
import { resolve, type Range } from "../time/range";

/** One run of a query. Its times are fixed, so that all that is asked about it sees the same logs. */
export interface Plan {
  client: Client;
  language: LanguageId;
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
  /** What a SQL statement runs as, which is empty unless it is a SELECT. */
  logsql?: string;
  /** Whether it is LogQL that gives series. */
  isMetric?: boolean;
}

export class SyntaxProblem extends Error {
  constructor(
    readonly written: Written,
    readonly problem: Problem,
  ) {
    super(problem.reason);
  }
}

export function argsOf({ language, query, span, now, ownTimes }: Plan, other = query): Args {
  // The span is the outermost SELECT's, and would also cut subqueries and unions that have their own.
  if (language === "sql" && ownTimes) return { query: other };
  return { query: other, start: formatTime(span.start), end: formatTime(span.end), time: formatTime(now) };
}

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
  written: Written,
  range: Range,
  signal: AbortSignal,
): Promise<Plan> {
  const { language, query } = written;
  const timesOf = async (logsql: string) => {
    const { span, now, ownTimes } = await planLogsQl(client, logsql, range, signal);
    return { client, language, query, span, now, ownTimes, keepsTimes: false };
  };
  switch (language) {
    case "logsql":
      return planLogsQl(client, query, range, signal);
    case "sql": {
      const translated = await translate(client, query, signal);
      if (translated.error) throw new SyntaxProblem(written, translated.error);
      const { logsql } = translated;
      // The LogsQL may be longer than the server reads. The picker's range then holds, as the page shows.
      return { ...(await timesOf(logsql || "*").catch(() => timesOf("*"))), logsql };
    }
    case "logql": {
      const [checked, plan] = await Promise.all([check(client, query, signal), timesOf("*")]);
      if (checked.error) throw new SyntaxProblem(written, checked.error);
      // The histogram's windows are whole milliseconds.
      const [start, end] = [
        fromMillis(toMillis(plan.span.start)),
        fromMillis(toMillis(plan.span.end - 1n) + 1),
      ];
      return { ...plan, span: { start, end }, isMetric: checked.isMetric };
    }
  }
}

async function planLogsQl(client: Client, query: string, range: Range, signal: AbortSignal): Promise<Plan> {
  const language = "logsql";
  const parsed = await parse(client, query, signal);
  if (parsed.error) throw new SyntaxProblem({ language, query }, parsed.error);
  const now = parseTime(parsed.now) ?? 0n;
  const [start, end] = [parseTime(parsed.start), parseTime(parsed.end)];
  const ownTimes = start !== undefined || end !== undefined;
  // A filter with one bound reaches as far as the logs do.
  const isOpen = ownTimes && (start === undefined || end === undefined);
  const outer = (isOpen ? await extentOf(client, "*", signal) : undefined) ?? resolve(range, now);
  const span = { start: start ?? outer.start, end: end ?? outer.end };
  if (span.end <= span.start) span.end = span.start + 1n;
  return {
    client,
    language,
    query,
    span,
    now,
    ownTimes,
    keepsTimes: parsed.keeps_times,
    groupedBy: parsed.grouped_by,
  };
}
