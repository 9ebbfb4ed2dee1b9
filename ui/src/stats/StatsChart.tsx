import { useMemo } from "preact/hooks";
import type { Row } from "../api/rows";
import { Legend } from "../charts/Legend";
import { paletteColor, PALETTE_SIZE } from "../charts/series";
import { TimeChart } from "../charts/TimeChart";
import type { Plan } from "../plan/plan";
import { useZoom } from "../plan/useZoom";
import { Meter } from "../widgets/Meter";
import { formatCount, formatNumber } from "../widgets/numbers";
import { drawingsOf, type Bar, type Line } from "./shape";
import "./stats.css";

const MOST_CHARTS = 6;
const MOST_BARS = 10;

interface Props {
  plan: Plan;
  rows: readonly Row[];
  isPartial: boolean;
  zone: string;
}

export function StatsChart({ plan, rows, isPartial, zone }: Props) {
  const drawings = useMemo(() => drawingsOf(rows, plan.groupedBy ?? []).slice(0, MOST_CHARTS), [rows, plan]);
  if (drawings.length === 0) return null;
  return (
    <>
      {isPartial && <p class="notice">The chart has only the first {formatCount(rows.length)} rows.</p>}
      <div class="stats">
        {drawings.map((drawing) => (
          <figure
            key={drawing.metric}
            aria-label={drawing.metric}
            class={"value" in drawing ? "single" : undefined}
          >
            {"value" in drawing ? (
              <>
                <figcaption class="muted">{drawing.metric}</figcaption>
                <strong>{formatNumber(drawing.value)}</strong>
              </>
            ) : "bars" in drawing ? (
              <Bars {...drawing} />
            ) : (
              <Lines {...drawing} plan={plan} zone={zone} />
            )}
          </figure>
        ))}
      </div>
    </>
  );
}

function Caption({ metric, shown, all }: { metric: string; shown: number; all: number }) {
  return (
    <figcaption>
      <h2>{metric}</h2>
      {all > shown && (
        <span class="muted">
          the largest {shown} of {formatCount(all)}
        </span>
      )}
    </figcaption>
  );
}

function Bars({ metric, bars }: { metric: string; bars: Bar[] }) {
  const shown = bars.slice(0, MOST_BARS);
  const longest = Math.max(...shown.map((bar) => Math.abs(bar.value)));
  return (
    <>
      <Caption metric={metric} shown={MOST_BARS} all={bars.length} />
      <ul class="bars">
        {shown.map(({ label, value }, index) => (
          <li key={index}>
            <span class="clip" title={label}>
              {label}
            </span>
            <Meter share={Math.abs(value) / longest} />
            <span class="number">{formatNumber(value)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

function Lines({
  metric,
  times,
  lines,
  plan,
  zone,
}: {
  metric: string;
  times: number[];
  lines: Line[];
  plan: Plan;
  zone: string;
}) {
  const chart = useMemo(
    () => ({
      span: plan.span,
      times,
      series: lines.slice(0, PALETTE_SIZE).map((line, index) => ({ ...line, color: paletteColor(index) })),
    }),
    [plan, times, lines],
  );
  return (
    <>
      <Caption metric={metric} shown={PALETTE_SIZE} all={lines.length} />
      <TimeChart label={`${metric} over time`} chart={chart} zone={zone} onZoom={useZoom(plan)} />
      <Legend keys={chart.series} />
    </>
  );
}
