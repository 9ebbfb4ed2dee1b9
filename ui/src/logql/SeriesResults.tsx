import { useCallback, useMemo } from "preact/hooks";
import { PALETTE_SIZE } from "../charts/series";
import type { Plan } from "../plan/plan";
import { NoRows } from "../results/NoResults";
import { QueryFailure } from "../results/Partial";
import { MOST_ROWS } from "../results/Feed";
import type { State } from "../route/state";
import { useLoad } from "../state/useLoad";
import { colorsOf } from "../stats/colors";
import { Lines } from "../stats/StatsChart";
import { formatDuration } from "../time/nanos";
import { RowsView } from "../views/RowsView";
import { Toolbar } from "../views/Toolbar";
import { counted } from "../widgets/numbers";
import { loadPoints } from "./series";

/** A metric query's chart, over its points. */
export function SeriesResults({ plan, state }: { plan: Plan; state: State }) {
  const { value, error, loading } = useLoad(
    useCallback((signal: AbortSignal) => loadPoints(plan, signal), [plan]),
  );
  const points = loading ? undefined : value;
  const colors = useMemo(
    () => colorsOf(points?.lines.slice(0, PALETTE_SIZE).map((line) => line.label) ?? []),
    [points],
  );
  const rows = useMemo(() => points?.rows.slice(0, MOST_ROWS) ?? [], [points]);
  const view = state.view === "json" ? "json" : "table";
  return (
    <>
      {points && points.lines.length > 0 && (
        <div class="stats">
          <figure aria-label="Series">
            <Lines
              metric={`Every ${formatDuration(points.step)}`}
              times={points.times}
              lines={points.lines}
              colors={colors}
              plan={plan}
              zone={state.zone}
            />
          </figure>
        </div>
      )}
      <Toolbar views={["table", "json"]} view={view} state={state}>
        {loading && (
          <button class="quiet cancel" onClick={() => plan.client.cancel()}>
            Cancel
          </button>
        )}
        <span class="tally" role="status">
          {points ? counted(points.rows.length, "point") : loading && "Searching…"}
        </span>
      </Toolbar>
      {error && <QueryFailure error={error} />}
      {loading && <div class="skeleton" aria-hidden="true" />}
      {points &&
        (rows.length === 0 ? (
          <NoRows plan={plan} />
        ) : (
          <RowsView
            view={view}
            rows={rows}
            columns={points.columns}
            query={plan.query}
            state={state}
            footer={
              rows.length < points.rows.length && <p class="list-end">The page holds no more points.</p>
            }
          />
        ))}
    </>
  );
}
