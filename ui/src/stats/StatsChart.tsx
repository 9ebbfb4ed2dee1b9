import { useMemo } from "preact/hooks";
import type { Row } from "../api/rows";
import { Legend } from "../charts/Legend";
import { paletteColor, PALETTE_SIZE } from "../charts/series";
import { TimeChart } from "../charts/TimeChart";
import type { Plan } from "../plan/plan";
import { useZoom } from "../plan/useZoom";
import { Meter } from "../widgets/Meter";
import { formatCount, formatNumber } from "../widgets/numbers";
import { colorsOf } from "./colors";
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
  const colors = useMemo(
    () =>
      colorsOf(
        drawings.flatMap((each) =>
          "lines" in each ? each.lines.slice(0, PALETTE_SIZE).map((line) => line.label) : [],
        ),
      ),
    [drawings],
  );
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
              <Lines {...drawing} colors={colors} plan={plan} zone={zone} />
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
            <span class="number">{formatNumber(value)}</span>
            <Meter share={Math.abs(value) / longest} />
          </li>
        ))}
      </ul>
    </>
  );
}

interface LinesProps extends Pick<Props, "plan" | "zone"> {
  metric: string;
  times: number[];
  lines: Line[];
  colors: ReadonlyMap<string, string>;
}

export function Lines({ metric, times, lines, colors, plan, zone }: LinesProps) {
  const chart = useMemo(() => {
    const shown = lines.slice(0, PALETTE_SIZE);
    const clash = new Set(shown.map((line) => colors.get(line.label))).size < shown.length;
    const series = shown.map((line, index) => ({
      ...line,
      color: (clash ? undefined : colors.get(line.label)) ?? paletteColor(index),
    }));
    return { span: plan.span, times, series };
  }, [plan, times, lines, colors]);
  return (
    <>
      <Caption metric={metric} shown={PALETTE_SIZE} all={lines.length} />
      <TimeChart label={`${metric} over time`} chart={chart} zone={zone} onZoom={useZoom(plan)} />
      <Legend keys={chart.series} />
    </>
  );
}
