import type { LanguageId } from "../route/languages";
import { linkTo } from "../route/route";

const EXAMPLES: Record<LanguageId, [string, string][]> = {
  logsql: [
    ["timeout", "a whole word"],
    ['"connection refused" -level:debug', "a phrase, but not at one level"],
    ["i(error*) or status:>=500", "a prefix in any case, or a number"],
    ['~"took [0-9]+s"', "a regular expression"],
    ["* | top 10 by (_stream)", "the busiest streams"],
    ["* | stats by (_time:1m, level) count()", "a chart over time"],
  ],
  sql: [
    ["SELECT * FROM logs WHERE _msg LIKE '%timeout%'", "a part of the message"],
    ["SELECT _time, _msg FROM logs WHERE level = 'error'", "some columns"],
    ["SELECT level, COUNT(*) AS n FROM logs GROUP BY level", "counts"],
    ["DESCRIBE logs", "the columns"],
  ],
  logql: [
    ['{service_name=~".+"} |= "timeout"', "a part of the line"],
    ['{service_name=~".+"} | json | status >= 500', "a number in JSON"],
    ['sum by (service_name) (rate({service_name=~".+"}[5m]))', "a chart over time"],
  ],
};

/** What shows in place of the results of a query that cannot be read. */
export function Examples({ language }: { language: LanguageId }) {
  return (
    <section class="empty examples">
      <h1>Some queries to start from</h1>
      <ul>
        {EXAMPLES[language].map(([query, meaning]) => (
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
