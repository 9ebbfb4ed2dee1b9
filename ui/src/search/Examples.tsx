import { linkTo } from "../route/route";

const EXAMPLES = [
  ["timeout", "a whole word"],
  ['"connection refused" -level:debug', "a phrase, but not at one level"],
  ["i(error*) or status:>=500", "a prefix in any case, or a number"],
  ['~"took [0-9]+s"', "a regular expression"],
  ["* | top 10 by (_stream)", "the busiest streams"],
  ["* | stats by (_time:1m, level) count()", "a chart over time"],
] as const;

/** What shows in place of the results of a query that cannot be read. */
export function Examples() {
  return (
    <section class="empty examples">
      <h1>Some queries to start from</h1>
      <ul>
        {EXAMPLES.map(([query, meaning]) => (
          <li key={query}>
            <a class="mono" href={linkTo({ query })}>
              {query}
            </a>
            <span class="muted">{meaning}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
