import { useCallback } from "preact/hooks";
import { lacksNode } from "../api/errors";
import { filterLogs } from "../logsql/edit";
import type { Plan } from "../plan/plan";
import { QueryFailure } from "../results/Partial";
import { go } from "../route/route";
import { FirstLine } from "../rows/LogText";
import { useLoad } from "../state/useLoad";
import { IconButton } from "../widgets/Icon";
import { Meter } from "../widgets/Meter";
import { moveFocus } from "../widgets/moveFocus";
import { formatCount, formatShare } from "../widgets/numbers";
import { loadPatterns, MOST_PATTERNS, patternFilter } from "./patterns";
import "./patterns.css";

const PLACEHOLDERS = [/<(?:N|W|UUID|IP4|TIME|DATE|DATETIME)>/g];

export function Patterns({ plan }: { plan: Plan }) {
  const { value, error, loading } = useLoad(
    useCallback((signal: AbortSignal) => loadPatterns(plan, signal), [plan]),
  );
  if (error) return lacksNode(error) ? null : <QueryFailure error={error} />;
  if (!value) return <div class="skeleton" aria-hidden="true" />;
  const { patterns, total, oneIn } = value;
  return (
    <section
      class={`patterns ${loading ? "stale" : ""}`}
      aria-label="Patterns"
      onKeyDown={(event) => moveFocus(event, event.currentTarget)}
    >
      {oneIn > 1 && <p class="notice">The counts are estimates, from one log in {oneIn}.</p>}
      <ul>
        {patterns.map((pattern) => (
          <li key={pattern.text} data-index>
            <button
              class="pattern"
              title="Show these logs"
              data-stop
              onClick={() => go({ query: filterLogs(plan.query, patternFilter(pattern)), view: undefined })}
            >
              <span class="number">{formatCount(pattern.hits)}</span>
              <span class="number muted">{formatShare(pattern.hits / total)}</span>
              <Meter share={pattern.hits / (patterns[0]?.hits ?? 1)} />
              <span class="message mono">
                <FirstLine text={pattern.text} sought={PLACEHOLDERS} />
              </span>
            </button>
            <IconButton
              icon="minus"
              label="Hide these logs"
              onClick={() => go({ query: filterLogs(plan.query, `-${patternFilter(pattern)}`) })}
            />
          </li>
        ))}
      </ul>
      {patterns.length === MOST_PATTERNS && (
        <p class="list-end">These are the {MOST_PATTERNS} commonest patterns.</p>
      )}
    </section>
  );
}
