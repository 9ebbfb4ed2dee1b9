import type { Args, Client } from "../api/client";
import type { Language, Problem, Suggestion } from "../editor/language";
import { expectedAt, type Expected } from "./cursor";
import { highlight } from "./highlight";
import { quoteName, quoteValue } from "./quote";
import { FILTER_FUNCTIONS, MATH_FUNCTIONS, PIPES, STATS_FUNCTIONS } from "./vocabulary";

/** The answer of `/select/logsql/parse`. */
export type Parsed =
  | { error: Problem }
  | {
      error?: undefined;
      now: string;
      start?: string;
      end?: string;
      keeps_times: boolean;
      grouped_by?: string[];
    };

export const parse = (client: Client, query: string, signal: AbortSignal): Promise<Parsed> =>
  client.json("select/logsql/parse", { query }, signal);

const words = (entries: ReadonlyMap<string, string>, kind: string, suffix: string): Suggestion[] =>
  [...entries].map(([label, help]) => ({ label, help, kind, insert: label + suffix }));

const TIMES = ["5m", "1h", "1d"].map((label) => ({ label, kind: "value", insert: label }));

/** The names or values that a route lists, as far as they are worth offering. */
export async function listed(
  client: Client,
  route: string,
  args: Args,
  signal: AbortSignal,
): Promise<string[]> {
  try {
    const answer = await client.json<{ values: { value: string }[] }>(
      `select/logsql/${route}`,
      { ...args, timeout: "3s" },
      signal,
    );
    return answer.values.map(({ value }) => value).filter((value) => value !== "" && value.length < 200);
  } catch {
    // The text before the cursor may be no query yet. The language's own words still help.
    return [];
  }
}

/** LogsQL, with the names and values that the server has in these times. */
export function logsQl(client: Client, times: () => Args): Language {
  async function suggestions({ what, field, typed, source: query }: Expected, signal: AbortSignal) {
    const fields = async (route: string, suffix: string) =>
      (await listed(client, route, { ...times(), query }, signal)).map((label) => ({
        label,
        kind: "field",
        insert: quoteName(label) + suffix,
      }));
    switch (what) {
      case "pipe":
        return [...words(PIPES, "pipe", " "), ...words(STATS_FUNCTIONS, "function", "(")];
      case "stats":
        return [
          { label: "by", kind: "keyword", help: "Group by fields", insert: "by (" },
          ...words(STATS_FUNCTIONS, "function", "("),
        ];
      case "math":
        return [...(await fields("field_names", "")), ...words(MATH_FUNCTIONS, "function", "(")];
      case "filter":
        return [...(await fields("field_names", ":")), ...words(FILTER_FUNCTIONS, "function", "(")];
      case "label":
        return fields("stream_field_names", "=");
      case "field":
        return fields("field_names", "");
      case "value": {
        if (field === "_time") return TIMES;
        const values = await listed(
          client,
          "field_values",
          { ...times(), query, field, filter: typed, limit: 200 },
          signal,
        );
        return [
          ...values.map((label) => ({ label, kind: "value", insert: quoteValue(label) })),
          ...(typed ? words(FILTER_FUNCTIONS, "function", "(") : []),
        ];
      }
    }
  }

  return {
    name: "LogsQL",
    hint: 'All logs. Try a word, "a phrase", field:value or * | stats count()',
    highlight,
    check: async (query, signal) => (await parse(client, query, signal)).error,
    async complete(query, position, asked, signal) {
      const expected = expectedAt(query, position);
      const invited = /(\|\s*|[:={(])$/.test(query.slice(0, position));
      if (!expected || !(asked || invited || expected.from < position)) return undefined;
      return { from: expected.from, typed: expected.typed, suggestions: await suggestions(expected, signal) };
    },
  };
}
