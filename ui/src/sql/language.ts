import type { Args, Client } from "../api/client";
import type { Language, Suggestion } from "../editor/language";
import { listed } from "../logsql/language";
import { expectedAt, highlight, quoteColumn, quoteText, type Expected } from "./syntax";
import { translate } from "./translate";
import { FOLLOWERS, FUNCTIONS, OPENERS, STATEMENTS } from "./vocabulary";

const words = (labels: string[], kind: string, suffix: string): Suggestion[] =>
  labels.map((label) => ({ label, kind, insert: label + suffix }));

/** SQL, with the columns and values that the server has in these times. */
export function sql(client: Client, times: () => Args): Language {
  async function suggestions({ what, column, typed }: Expected, signal: AbortSignal): Promise<Suggestion[]> {
    const list = async (route: string, args: Args, kind: string, quote: (text: string) => string) =>
      (await listed(client, route, { ...times(), query: "*", ...args }, signal)).map((label) => ({
        label,
        kind,
        insert: quote(label),
      }));
    const columns = () => list("field_names", {}, "column", quoteColumn);
    switch (what) {
      case "statement":
        return words(STATEMENTS, "keyword", " ");
      case "follower":
        return words(FOLLOWERS, "keyword", " ");
      case "table": {
        const rows = await client.rows({ query: "SHOW TABLES" }, signal, "sql").catch(() => []);
        const names = new Set(["logs", ...rows.map((row) => row.table_name ?? "logs")]);
        return [...names].map((label) => ({ label, kind: "table", insert: `${quoteColumn(label)} ` }));
      }
      case "column":
        return columns();
      case "expression":
        return [
          ...(await columns()),
          ...words(FUNCTIONS, "function", "("),
          ...words(OPENERS, "keyword", " "),
        ];
      case "value":
        if (column === "_time") return [];
        return list("field_values", { field: column, filter: typed, limit: 200 }, "value", quoteText);
    }
  }

  return {
    name: "SQL",
    hint: "All logs. Try SELECT level, COUNT(*) FROM logs GROUP BY level",
    highlight,
    check: async (query, signal) => (await translate(client, query, signal)).error,
    async complete(query, position, asked, signal) {
      const expected = expectedAt(query, position);
      if (!expected || !(asked || expected.from < position || ["value", "table"].includes(expected.what)))
        return undefined;
      return { from: expected.from, typed: expected.typed, suggestions: await suggestions(expected, signal) };
    },
  };
}
