import vocabulary from "./vocabulary.json";

/** Each name with what it does. A key lists a name and its aliases. */
const byName = (entries: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(entries).flatMap(([names, help]) => names.split(" ").map((name) => [name, help] as const)),
  );

export const PIPES = byName(vocabulary.pipes);
export const STATS_FUNCTIONS = byName(vocabulary.stats);
export const FILTER_FUNCTIONS = byName(vocabulary.filters);
export const MATH_FUNCTIONS = byName(vocabulary.math);

export const LOGIC = new Set(["and", "or", "not"]);

/** Words that have a meaning inside pipes. */
export const CLAUSES = new Set(
  "by as if at from desc asc limit offset with partition rank before after inner prefix prettify".split(" "),
);
