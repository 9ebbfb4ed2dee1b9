import type { Row } from "../api/rows";
import { withLabel } from "../logql/syntax";
import { filterResults } from "../logsql/edit";
import { matching } from "../logsql/quote";
import type { Written } from "../route/languages";

/** Gives the query with a filter for or against the row's field, where the language has an exact one. */
export function filterOn(
  { language, query }: Written,
  row: Row,
  name: string,
): ((wanted: boolean) => string) | undefined {
  switch (language) {
    case "logsql": {
      // A selector would also match the streams that have further labels.
      const field = name === "_stream" && row._stream_id ? "_stream_id" : name;
      return (wanted) => filterResults(query, matching(field, row[field] ?? "", wanted));
    }
    case "logql": {
      // Only a line's labels will do: not a series', nor a stored log's fields.
      const isLabel = row._stream && !row._stream_id && !["_msg", "_time", "_stream"].includes(name);
      return isLabel ? (wanted) => withLabel(query, name, row[name] ?? "", wanted) : undefined;
    }
    case "sql":
      return undefined;
  }
}
