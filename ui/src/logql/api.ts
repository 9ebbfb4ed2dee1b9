import type { Args, Client } from "../api/client";
import { Refusal } from "../api/errors";
import type { Row } from "../api/rows";
import type { Problem } from "../editor/language";
import { problemIn } from "../editor/problem";
import { quote } from "../logsql/quote";
import { formatTime } from "../time/nanos";

type Labels = Record<string, string>;

export const ROOT = "loki/api/v1/";

export type Checked = { error: Problem } | { error?: undefined; isMetric: boolean };

export async function check(client: Client, query: string, signal: AbortSignal): Promise<Checked> {
  try {
    const { data } = await client.json<{ data: string }>(`${ROOT}format_query`, { query }, signal);
    return { isMetric: !data.startsWith("{") };
  } catch (thrown) {
    if (!(thrown instanceof Refusal && thrown.status === 400)) throw thrown;
    return { error: problemIn(thrown.message, query) };
  }
}

interface Stream {
  stream: Labels;
  values: [string, string, { structuredMetadata?: Labels; parsed?: Labels }][];
}

/** A log query's newest lines as rows, with their labels as fields. */
export async function loadLines(client: Client, args: Args, signal: AbortSignal): Promise<Row[]> {
  const { data } = await client.json<{ data: { result: Stream[] } }>(`${ROOT}query_range`, args, signal, {
    headers: { "X-Loki-Response-Encoding-Flags": "categorize-labels" },
  });
  return data.result
    .flatMap(({ stream, values }) => {
      const pairs = Object.entries(stream).map(([name, value]) => `${name}=${quote(value)}`);
      const _stream = `{${pairs.join(",")}}`;
      return values.map(([nanos, _msg, { structuredMetadata, parsed }]) => {
        const [time, _time] = [BigInt(nanos), formatTime(BigInt(nanos))];
        // The time is the first column, and no label takes its place.
        const row = {
          ...{ _time },
          ...stream,
          ...structuredMetadata,
          ...parsed,
          ...{ _time },
          _msg,
          _stream,
        };
        return { time, row: Object.setPrototypeOf(row, null) as Row };
      });
    })
    .sort((a, b) => Number(b.time - a.time))
    .map(({ row }) => row);
}

export interface Series {
  metric: Labels;
  /** Seconds, and the value. */
  values: [number, string][];
}

export const millisOf = (seconds: number): number => Math.round(seconds * 1000);

export async function loadSeries(client: Client, args: Args, signal: AbortSignal): Promise<Series[]> {
  return (await client.json<{ data: { result: Series[] } }>(`${ROOT}query_range`, args, signal)).data.result;
}
