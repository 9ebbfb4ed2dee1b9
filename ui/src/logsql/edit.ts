import { keywordOf, stagesOf, type Token } from "./tokens";
import { PIPES, STATS_FUNCTIONS } from "./vocabulary";

const names = (list: string) => new Set(list.split(" "));

/** Pipes that give no field a new value, so that a filter means the same before them. */
const PASSING = names(
  "filter where fields keep delete del drop rm drop_empty_fields sort order limit head offset skip first last sample stream_context",
);

/** Pipes after which the rows are no longer all the logs that match. */
const SUMMARISING = names(
  "stats sort order limit head offset skip first last sample top uniq facets field_names field_values stream_context " +
    "running_stats total_stats generate_sequence query_stats block_stats blocks_count",
);

const HIDING = names("fields keep delete del drop rm");
const ORDERING = names("sort order first last top");

/** A pipe's name. `stats` and `filter` may be left out in the text. */
export function pipeName([first, second]: Token[]): string {
  const word = keywordOf(first);
  if (second?.text === ":" && second.from === first?.to) return "filter";
  if (PIPES.has(word)) return word;
  return (word === "by" || STATS_FUNCTIONS.has(word)) && second?.text === "(" ? "stats" : "filter";
}

const endOf = (stage: Token[] | undefined) => stage?.at(-1)?.to ?? 0;

/** Whether the query asks for an order of its own. */
export const isOrdered = (query: string): boolean =>
  stagesOf(query)
    .slice(1)
    .some((stage) => ORDERING.has(pipeName(stage)));

/**
 * The query up to its first pipe that groups, sorts or limits, and without last pipes that only hide
 * fields. It ends in no comment.
 */
export function logsPart(query: string): string {
  const [filter, ...pipes] = stagesOf(query);
  const cut = pipes.findIndex((pipe) => !pipe[0] || SUMMARISING.has(pipeName(pipe)));
  const last = pipes.slice(0, cut < 0 ? undefined : cut).findLast((pipe) => !HIDING.has(pipeName(pipe)));
  return query.slice(0, endOf(last ?? filter)) || "*";
}

/** Narrows the filter that chooses the stored logs. */
export function narrow(query: string, filter: string): string {
  let tokens = stagesOf(query)[0] ?? [];
  if (keywordOf(tokens[0]) === "options" && tokens[1]?.text === "(") {
    tokens = tokens.slice(tokens.findIndex((token, index) => index > 1 && token.depth === 0) + 1);
  }
  const [from, to] = [tokens[0]?.from ?? 0, endOf(tokens)];
  const old = query.slice(from, to);
  const hasOr = tokens.some((token) => token.depth === 0 && keywordOf(token) === "or");
  const both = old === "*" || old === "" ? filter : `${hasOr ? `(${old})` : old} ${filter}`;
  return query.slice(0, from) + both + query.slice(to);
}

/** Adds a filter on the query's results, as early as it can stand: after the last pipe that makes fields. */
export function filterResults(query: string, filter: string): string {
  const writer = stagesOf(query)
    .slice(1)
    .findLast((stage) => !PASSING.has(pipeName(stage)) || stage.some((token) => keywordOf(token) === "rank"));
  if (!writer) return narrow(query, filter);
  return `${query.slice(0, endOf(writer))} | filter ${filter}${query.slice(endOf(writer))}`;
}

/** Adds a filter on the logs that the query's groupings, sorts and limits take in. */
export function filterLogs(query: string, filter: string): string {
  const logs = logsPart(query);
  return filterResults(logs, filter) + query.slice(logs.length);
}
