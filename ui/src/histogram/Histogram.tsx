import { useCallback } from "preact/hooks";
import { lacksNode } from "../api/errors";
import { Legend } from "../charts/Legend";
import { TimeChart } from "../charts/TimeChart";
import { withLabel } from "../logql/syntax";
import { filterLogs } from "../logsql/edit";
import { equals } from "../logsql/quote";
import type { Plan } from "../plan/plan";
import { useZoom } from "../plan/useZoom";
import { QueryFailure } from "../results/Partial";
import { go } from "../route/route";
import type { State } from "../route/state";
import { useLoad } from "../state/useLoad";
import { formatDuration } from "../time/nanos";
import { zoomOut } from "../time/range";
import { IconButton } from "../widgets/Icon";
import { counted, formatShort } from "../widgets/numbers";
import { loadHits } from "./hits";
import "./histogram.css";

interface Props {
  plan: Plan;
  state: State;
  /** What the bars are stacked by, or empty. */
  field: string;
  /** The fields that they can be stacked by, if there is a choice. */
  names?: string[];
}

export function Histogram({ plan, state: { zone, range }, field, names }: Props) {
  const {
    value: hits,
    error,
    loading,
  } = useLoad(
    useCallback(
      (signal: AbortSignal) => loadHits(plan, field, zone, Math.min(150, innerWidth / 6), signal),
      [plan, field, zone],
    ),
  );
  const zoom = useZoom(plan);
  const total = hits?.series.reduce((sum, layer) => sum + layer.total, 0);
  const keys = hits?.series.map(({ label, color, total, value }) => ({
    label,
    color,
    detail: formatShort(total),
    onClick:
      value === undefined
        ? undefined
        : () =>
            go({
              query:
                plan.language === "logql"
                  ? withLabel(plan.query, hits.field, value, true)
                  : filterLogs(plan.query, equals(hits.field, value)),
            }),
  }));

  if (total === 0 || lacksNode(error)) return null;
  return (
    <section class={`histogram ${loading ? "stale" : ""}`} aria-label="Histogram">
      <header>
        <h2>{total !== undefined && counted(total, "log")}</h2>
        <Legend keys={hits?.field && keys ? keys : []} />
        <label class="stack-by">
          {hits && `Per ${formatDuration(hits.step)}, `}by
          {names ? (
            <select
              aria-label="Stack by"
              value={field}
              onChange={(event) => go({ stackBy: event.currentTarget.value })}
            >
              {[...new Set(["", field, ...names])].map((name) => (
                <option key={name} value={name}>
                  {name || "nothing"}
                </option>
              ))}
            </select>
          ) : (
            ` ${field}`
          )}
        </label>
        {!plan.ownTimes && (
          <IconButton
            icon="zoomOut"
            label="Zoom out"
            onClick={() => go({ range: zoomOut(range, plan.now) })}
          />
        )}
      </header>
      {hits ? (
        <TimeChart label="Logs over time" chart={hits} zone={zone} onZoom={zoom} />
      ) : error ? (
        <QueryFailure error={error} />
      ) : (
        <div class="chart" />
      )}
    </section>
  );
}
